"""Prints the millions of boards a second that `lookup_many` does: on all cores, and on one."""

import sys
import timeit
from functools import partial

import numpy as np
import pdbforge

store, name, file = sys.argv[1:]
database = pdbforge.open(store, name)
boards = np.tile(np.loadtxt(file, np.uint8), (10, 1))
for threads in [None, 1]:
    seconds = timeit.repeat(partial(database.lookup_many, boards, threads=threads), number=1, repeat=3)
    print(len(boards) / sorted(seconds)[1] / 1e6)
