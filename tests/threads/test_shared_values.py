"""Threads read the same fresh values at once. On a free-threaded build they really overlap."""

import fractions
import itertools
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from fracalg import GF, QQ, ZZ, Fraction
from fracalg.fractions import COMPILED

THREADS = 4


def in_step(read, rounds):
    """What each thread reads from each list of values. All threads begin a list together."""
    barrier = threading.Barrier(THREADS, timeout=60)

    def run(_):
        seen = []
        try:
            for values in rounds:
                barrier.wait()
                seen.append([read(value) for value in values])
        except Exception:
            barrier.abort()
            raise
        return seen

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(THREADS) as pool:
            return list(pool.map(run, range(THREADS)))
    finally:
        sys.setswitchinterval(interval)


def assert_all_read(read, rounds, expected):
    for seen in in_step(read, rounds):
        assert all(values == expected for values in seen)


@pytest.mark.parametrize("ground", [ZZ, GF(101)], ids=str)
def test_a_numerator_that_is_partly_expanded(ground):
    ring = ground["x, y"]
    (x, y), (u, v) = Fraction(ring).gens, ring.gens
    start, expansion = (x + 1) * (y + 2), (u + 1) * (v + 2)
    assert start.numerator == expansion
    factors = [x + y + k for k in range(30)]
    # In a long list, a thread that is behind catches up, as it finds the work done.
    copies = 20 if getattr(sys, "_is_gil_enabled", lambda: True)() else 400
    rounds = [[start * factor for factor in factors * copies] for _ in range(5)]
    expected = [(expansion * (u + v + k)).raw for k in range(30)] * copies
    assert_all_read(lambda f: f.numerator.raw, rounds, expected)


def test_a_second_reader_between_any_two_instructions():
    """Real threads seldom meet in so small a gap. Compiled code has no instructions to stop at."""
    (x, y), (u, v) = Fraction(ZZ["x, y"]).gens, ZZ["x, y"].gens
    start = (x + 1) * (y + 2)
    assert start.numerator == (u + 1) * (v + 2)
    for stop in itertools.count():
        value, steps, seen = start * (x + y), itertools.count(), []

        def interrupt(frame, event, argument, value=value, steps=steps, seen=seen, stop=stop):
            frame.f_trace_opcodes = True
            if next(steps) == stop:
                seen.append(value.numerator)
            return interrupt

        before = sys.gettrace()
        sys.settrace(interrupt)
        try:
            seen.append(value.numerator)
        finally:
            sys.settrace(before)
        assert all(numerator == (u + 1) * (v + 2) * (u + v) for numerator in seen)
        if len(seen) == 1:
            break
    assert stop > 0 or COMPILED


def test_arithmetic_on_values_that_others_expand():
    ring = ZZ["x, y"]
    (x, y), (u, v) = Fraction(ring).gens, ring.gens
    start = (x + 1) * (y + 2)
    assert start.numerator == (u + 1) * (v + 2)
    rounds = [[start * (x * x - k * k) for k in range(2, 12)] for _ in range(100)]
    expected = [
        ((u + 1) * (v + 2) * (u * u - k * k), (u + 1) * (v + 2) * (u * u - k * k) * v) for k in range(2, 12)
    ]
    assert_all_read(lambda f: ((f / (x - 2) * (x - 2)).numerator, (f * y).numerator), rounds, expected)


def test_rationals_just_past_a_word():
    big = 2**62 - 57
    rounds = [[QQ(big, 3) * QQ(big - k, 7) for k in range(30)] for _ in range(100)]
    expected = [fractions.Fraction(big * (big - k), 21) ** 2 for k in range(30)]
    assert_all_read(lambda q: q * q, rounds, expected)


def test_threads_that_make_one_domain_get_one_object():
    def made(name):
        field = Fraction(GF(10007)[name])
        return field, field.base, (field.gens[0] + field.one) / 2 == field(f"({name} + 1)/2")

    first, *others = in_step(made, [[f"shared{k}"] for k in range(50)])
    assert all(seen == first for seen in others)
    assert all(agrees for ((_, _, agrees),) in first)


def test_a_running_sum_and_the_values_of_a_function():
    (x,) = Fraction(ZZ["x"]).gens
    terms = [1 / (x**2 + k) for k in range(1, 30)]
    expected = [
        sum(fractions.Fraction(1, at**2 + k) for k in range(1, 30)) + fractions.Fraction(1, at)
        for at in range(1, 50)
    ]
    rounds = [[sum(terms)] for _ in range(10)]
    assert_all_read(lambda f: (f + 1 / x).values_at(range(1, 50)), rounds, [expected])
    rounds = [[sum(terms) + 1 / x] for _ in range(10)]
    assert_all_read(lambda f: f.values_at(range(1, 50)), rounds, [expected])
