"""Tests `solve(device="gpu")`. It needs a GPU, or Mesa's software device."""

import pdbforge
import pytest

BOARD = [14, 13, 15, 7, 11, 12, 9, 5, 6, 0, 2, 1, 4, 8, 10, 3]


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PDBFORGE_STORE", raising=False)
    monkeypatch.setenv("PDBFORGE_GPU", "least-nodes=0")


@pytest.mark.filterwarnings("ignore:the processor only simulates")
def test_the_gpu_gives_the_processors_moves_and_refuses_what_it_cannot_serve():
    database = pdbforge.build("fifteen-6-6-3", progress=False)
    solution = database.solve(BOARD, device="gpu", progress=False)
    assert (solution.length, solution.moves) == (57, database.solve(BOARD, progress=False).moves)
    with pytest.raises(ValueError, match="fast search"):
        database.solve(BOARD, device="gpu", fast=True)
    with pytest.raises(ValueError, match="only sliding tiles"):
        pdbforge.build("pyraminx", progress=False).solve("R U", device="gpu")
    with pytest.raises(ValueError, match="'tpu'"):
        database.solve(BOARD, device="tpu")
