import itertools
import random
from concurrent.futures import ThreadPoolExecutor

import pytest

from fracalg import GF, QQ, ZZ, Fraction, Matrix, limits, reconstruct
from fracalg.errors import InputError, LimitError, OperandError
from fracalg.linalg import ReconstructionError, jobs, samples

K = Fraction(ZZ["x, y, z"])
TEXTS = ["0", "5/7", "y", "(x^2 - y z)/(3 x + z^3 - 1)", "1/(x y)", "(x + y + z + 1)^3/(x - y)^2", "z^40 + 1"]


def probe_of(field, texts):
    """Evaluates the texts in Python, apart from anything in fracalg."""
    sides = [[side.terms() for side in (f.numerator, f.denominator)] for f in map(field, texts)]
    sides = [[[(m, int(c)) for m, c in terms] for terms in pair] for pair in sides]

    def at(terms, p, point):
        total = 0
        for monomial, c in terms:
            for coordinate, exponent in zip(point, monomial, strict=True):
                c *= pow(coordinate, exponent, p)
            total += c
        return total

    return lambda p, point: [at(n, p, point) * pow(at(d, p, point), -1, p) for n, d in sides]


@pytest.mark.parametrize("ground", [ZZ, GF(10007), GF(2**61 - 1), GF(2**127 - 1)], ids=str)
def test_functions_come_back(ground):
    field = Fraction(ground["x, y, z"])
    assert reconstruct(field, probe_of(field, TEXTS)) == list(map(field, TEXTS))


def test_long_coefficients_take_more_primes():
    texts = ["(3^300 x + 1)/(7^100 y - 2^500)", "z/11^200"]
    assert reconstruct(K, probe_of(K, texts)) == list(map(K, texts))


def test_numbers():
    assert reconstruct(QQ, lambda p, point: [-(3**90) * pow(2, -70, p), 0]) == [QQ(-(3**90), 2**70), 0]
    assert reconstruct(GF(7), lambda p, point: [10]) == [3]
    assert reconstruct(K, lambda p, point: []) == []


def test_sparse_answers_in_many_variables_take_few_samples():
    field = Fraction(ZZ[[f"v{k}" for k in range(30)]])
    texts = ["(v0 v29^3 + v7)/(v3 v4 v5 - v20^2)", *(f"1/(v{k} + v{k + 1})" for k in range(29))]
    counts = []
    assert reconstruct(field, probe_of(field, texts), progress=counts.append) == list(map(field, texts))
    assert counts == sorted(counts) and 30 < counts[-1] < 500


@pytest.mark.parametrize("failure", [None, ZeroDivisionError])
def test_unlucky_points_and_primes(failure):
    honest, draw, primes = probe_of(K, TEXTS[:5]), random.Random(1), []

    def probe(p, point):
        primes.append(p)
        if p == primes[0] or draw.random() < 0.3:
            if failure:
                raise failure
            return None
        return honest(p, point)

    assert reconstruct(K, probe) == list(map(K, TEXTS[:5]))


def test_primes_that_divide_a_coefficient(monkeypatch):
    bad, lucky = [2**59 + 131, 2**61 - 1], samples.random_prime
    primes = iter([bad[0], lucky(), bad[1], bad[0]])
    monkeypatch.setattr(samples, "random_prime", lambda: next(primes, 0) or lucky())
    texts = [f"({bad[0]} x^2 + y)/({bad[1]} x + 1)", f"1/({bad[1]} z)"]
    assert reconstruct(K, probe_of(K, texts)) == list(map(K, texts))


def test_a_wrong_value_now_and_then_gives_no_wrong_answer():
    honest, calls = probe_of(K, TEXTS[2:5]), itertools.count(1)
    found = reconstruct(K, lambda p, point: honest(p, point) if next(calls) % 97 else [1, 2, 3])
    assert found == list(map(K, TEXTS[2:5]))


def test_refusals():
    draw = random.Random(2)
    with limits.using(samples=60), pytest.raises(LimitError, match="if they are rational"):
        reconstruct(K, lambda p, point: [draw.randrange(p)])
    with limits.using(samples=60), pytest.raises((LimitError, ReconstructionError)):
        reconstruct(QQ, lambda p, point: [draw.randrange(p)])
    with pytest.raises(ReconstructionError, match="fails at nearly every point"):
        reconstruct(K, lambda p, point: None)
    small = Fraction(GF(3)["x"])
    with pytest.raises(ReconstructionError, match=r"GF\(3\) has too few points"):
        reconstruct(small, probe_of(small, ["x^5 + x + 1"]))
    with pytest.raises(OperandError, match="list of residues, not int"):
        reconstruct(K, lambda p, point: 1)
    with pytest.raises(OperandError, match="type float"):
        reconstruct(K, lambda p, point: [point[0] / 2])
    with pytest.raises(InputError, match="residues, but 1 before"):
        lengths = itertools.count(1)
        reconstruct(K, lambda p, point: [1] * next(lengths))
    with pytest.raises(OperandError, match="built on ZZ"):
        reconstruct(GF(4), lambda p, point: [1])
    with pytest.raises(KeyError):
        reconstruct(K, lambda p, point: {}[p])


def assert_samples_elsewhere(**where):
    matrix = Matrix(K, [["x", "y", 1], [2, "z", "x y"], ["y + 1", 3, "z^2"]])
    assert reconstruct(K, probe_of(K, TEXTS[:4]), **where) == list(map(K, TEXTS[:4]))
    assert matrix.det("interpolation", **where) == matrix.det("gauss")
    for method in ("modular", "interpolation"):
        assert matrix.solve([1, 2, 3], method=method, **where) == matrix.solve([1, 2, 3], method="gauss")


def test_jobs_take_a_probe_that_no_module_holds(monkeypatch):
    monkeypatch.setattr(jobs, "_SECONDS_TO_START", -1)
    monkeypatch.setattr(jobs, "_SECONDS_TO_SEND", -1)
    assert_samples_elsewhere(jobs=2)


def test_an_executor():
    class Counting(ThreadPoolExecutor):
        submitted = 0

        def submit(self, *args):
            self.submitted += 1
            return super().submit(*args)

    with Counting(2) as executor:
        assert_samples_elsewhere(executor=executor)
    assert executor.submitted > 10


def test_dask():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 1, "processes": False, "dashboard_address": None, "protocol": "inproc://"}
    with distributed.Client(**options) as client:
        assert_samples_elsewhere(executor=client.get_executor(pure=False))


def test_the_counter_goes_to_standard_error(capsys):
    reconstruct(K, probe_of(K, ["x/y"]), progress=True)
    out, err = capsys.readouterr()
    assert not out and "samples" in err
