"""The C heap is measured too, since that is where the text of a FLINT polynomial would be lost."""

import ctypes
import gc
import itertools
import sys
from pathlib import Path

import flint
import pytest

from fracalg import prove
from fracalg.terms import parse_theorems

THEOREM = (Path(__file__).parents[2] / "proofs" / "associativity.frac").read_text("utf-8")
LIBRARY = ctypes.CDLL(None) if sys.platform == "linux" else None
pytestmark = pytest.mark.skipif(not hasattr(LIBRARY, "mallinfo2"), reason="needs glibc's count of its heap")


class HeapCounts(ctypes.Structure):
    _fields_ = [("before", ctypes.c_size_t * 7), ("in_use", ctypes.c_size_t), ("after", ctypes.c_size_t * 2)]


def bytes_lost_per_call(work, calls=20):
    LIBRARY.mallinfo2.restype = HeapCounts

    def held_after_some_calls():
        for _ in range(calls):
            work()
        gc.collect()
        return LIBRARY.mallinfo2().in_use + 64 * sys.getallocatedblocks()

    # The least of three spells, as a table may happen to grow in one.
    held = [held_after_some_calls() for _ in range(4)]
    return min(after - before for before, after in itertools.pairwise(held)) / calls


def test_a_loop_of_proofs_keeps_flat_memory():
    def work():
        assert prove(parse_theorems(THEOREM)[0], timeout=None)

    assert bytes_lost_per_call(work) < 2000


def test_the_measure_sees_a_leak():
    x, y = flint.fmpz_mpoly_ctx.get(("x", "y"), "lex").gens()
    kept = []
    assert bytes_lost_per_call(lambda: kept.append((x + y + 1) ** 40)) > 2000
