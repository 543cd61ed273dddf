"""Tests `growth`."""

import os
import signal
import threading
from collections import Counter

import numpy as np
import pdbforge
import pytest


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PDBFORGE_STORE", raising=False)


def plain_distances(generators, goal):
    distances = {tuple(goal): 0}
    queue = [tuple(goal)]
    for state in queue:
        for generator in generators:
            parent = tuple(state[source] for source in np.argsort(generator))
            if parent not in distances:
                distances[parent] = distances[state] + 1
                queue.append(parent)
    return distances


@pytest.mark.parametrize("seed", range(8))
def test_arrays_of_generators_have_the_counts_of_a_plain_search(seed):
    rng = np.random.default_rng(seed)
    generators = np.array([rng.permutation(7) for _ in range(2)])
    goal = rng.integers(0, 2 + seed, 7)
    distances = plain_distances(generators, goal.tolist())
    growth = pdbforge.growth(generators, goal, progress=False)
    assert dict(enumerate(growth.counts)) == Counter(distances.values())
    assert (growth.states, growth.complete) == (len(distances), True)
    assert {distances[tuple(map(int, state.split(",")))] for state in growth.farthest} == {len(growth.counts) - 1}


def test_a_board_a_name_and_a_dict_are_spaces_and_nothing_is_stored():
    assert pdbforge.growth("3x3").counts == pdbforge.growth("eight-4-4").counts
    towers = pdbforge.growth({"problem": {"kind": "hanoi", "pegs": 3, "disks": 4}}, depth=3, farthest=0)
    assert towers == pdbforge.Growth(counts=[1, 2, 2, 4], states=9, complete=False, farthest=[])
    assert not os.listdir()
    with pytest.raises(MemoryError, match="at the least"):
        pdbforge.growth("7x2", memory=10**8)
    with pytest.raises(LookupError, match="did you mean rubik"):
        pdbforge.growth("rubix")


def test_ctrl_c_keeps_the_levels_so_far():
    threading.Timer(1, signal.raise_signal, [signal.SIGINT]).start()
    with pytest.raises(pdbforge.Interrupted) as caught:
        pdbforge.growth("rubik", memory=4 * 10**9, progress=False)
    assert caught.value.result.counts[:3] == [1, 18, 243] and not caught.value.result.complete
