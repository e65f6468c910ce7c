import pickle
import subprocess
import sys
from pathlib import Path

from fracalg import GF, QQ, ZZ, Fraction, Prefraction
from fracalg.rings import ZZ_I

ROOT = Path(__file__).resolve().parents[2]


def samples():
    """tests/stored/fractions-1.pickle holds these. Add to them in a new file; never change them."""
    field = Fraction(ZZ["x, λ"])
    return [
        ZZ(-7),
        QQ(3, 7**60),
        GF(7)(3),
        GF(2**255 - 19)(-1),
        ZZ_I("2 - 3I") / 5,
        QQ["t"]("t^2/3 + 1"),
        field("3 (x + λ)^2/(2 (x λ - 1))"),
        field["T"]("T/x + 1"),
        Fraction(field["T"])("x/(T + λ)"),
        Fraction(GF(7)["u"])("3/(2u + 1)"),
        Fraction(ZZ_I["x"])("I/x"),
        Prefraction(ZZ["x"])("2x/(4x)"),
        Fraction(ZZ, arithmetic="cancel-afterwards")(1, 3),
    ]


def assert_same(loaded):
    for old, new in zip(loaded, samples(), strict=True):
        assert old.parent is new.parent
        assert old == new and hash(old) == hash(new) and old - new == 0


def test_stored_pickles_still_open():
    assert_same(pickle.loads((ROOT / "tests/stored/fractions-1.pickle").read_bytes()))


def test_a_fresh_process_loads_and_computes():
    script = "from pickle import *; from sys import *\n"
    script += "dump([v + v - v for v in load(stdin.buffer)], stdout.buffer)"
    done = subprocess.run(
        [sys.executable, "-c", script],
        input=pickle.dumps(samples()),
        capture_output=True,
        check=True,
        cwd=ROOT,
    )
    assert_same(pickle.loads(done.stdout))


def test_results_pickle():
    value = Fraction(ZZ["x"])("1/(x^2 - 1)")
    for result in (value.factor(), value.apart()):
        assert pickle.loads(pickle.dumps(result)) == result
