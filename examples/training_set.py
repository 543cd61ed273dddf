"""A labelled training set with every distance equally often, from a table of the whole puzzle.

python examples/training_set.py pocket-cube 1000 cubes.npz
"""

import sys

import numpy as np
import pdbforge
from numpy.typing import NDArray


def training_set(
    database: pdbforge.Database, per_distance: int, seed: int
) -> tuple[NDArray[np.uint8], NDArray[np.int32]]:
    """Some states in a random order, and the distance of each from the goal."""
    histogram = database.info().tables[0].histogram
    distances = [distance for distance, count in enumerate(histogram) if count > 0]
    states = np.concatenate([database.sample(distance, per_distance, seed=seed + distance) for distance in distances])
    labels = np.repeat(np.array(distances, np.int32), per_distance)
    order = np.random.default_rng(seed).permutation(len(states))
    return states[order], labels[order]


if __name__ == "__main__":
    inputs, targets = training_set(pdbforge.build(sys.argv[1]), int(sys.argv[2]), seed=0)
    np.savez(sys.argv[3], states=inputs, distances=targets)
    print(f"{len(inputs)} states, at distances 0 to {targets.max()}")
