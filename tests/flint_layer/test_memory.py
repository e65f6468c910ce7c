"""Each case runs in its own process under a cap, where FLINT would abort without the estimate."""

import subprocess
import sys

import pytest

from fracalg._flint import admission

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce these caps")

PROGRAM = """
import resource, sys
from math import prod
from fracalg import ZZ, Matrix
from fracalg.errors import LimitError
from fracalg._flint.polynomials import *

resource.setrlimit(resource.{cap}, ({megabytes} << 20,) * 2)
for ground in {grounds}:
    v = context({count}, *ground).gens()
    x, y, z, *_ = v * 3
    try:
        {statement}
        print("done")
    except LimitError:
        print("refused")
"""
EXACT = [(0,), (0, True)]
ALL = [*EXACT, (2**61 - 1,), (2**255 - 19,)]
GAPS = "prod(w**6 - 1 for w in v)"
STEPS = "prod(w - 1 for w in v)"
WIDE = "((x**4000 - 1) * (1 + y + z)**300 + x - 1)"


def outcomes(statement, count=1, grounds=ALL, megabytes=1000, cap="RLIMIT_AS"):
    done = subprocess.run(
        [sys.executable, "-c", PROGRAM.format(**locals())], capture_output=True, text=True, timeout=60
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return set(done.stdout.split())


@pytest.mark.parametrize(
    ("statement", "count", "grounds", "megabytes"),
    [
        (f"quotient({WIDE}, x - 1)", 3, EXACT, 3000),
        (f"quotient({WIDE} + (x - 1) * y**301, x - 1)", 3, ALL[2:3], 3000),
        (f"gcd({WIDE} * (x + y), (x - 1) * (x + y + z))", 3, ALL[:1], 3000),
        (f"factor({WIDE})", 3, ALL[:1], 1000),
        (f"quotient({GAPS}, {STEPS})", 10, [*ALL, (2,), (7,)], 1000),
        (f"gcd({GAPS}, {STEPS} * (sum(v) + 2))", 10, [*ALL, (2,)], 1000),
        (f"quotient({GAPS} + {STEPS}, {STEPS})", 10, ALL, 1000),
        (f"factor({GAPS} + {STEPS})", 10, EXACT, 1000),
        ("f = (1 + sum(v))**38; product(f, f + 1)", 4, ALL, 1000),
        ("f = (1 + sum(v))**38; product(f, f + 1)", 4, EXACT, 4000),
        ("product((1 + x)**1000, y + z * (1 << 10**7))", 3, EXACT, 1000),
        ("multiple((1 + x)**300, (1 << 10**7))", 1, EXACT, 300),
        ("power(1 + x + y, 1500)", 2, EXACT, 300),
        ("division(x**40000, 3 * x**2 + x + 7)", 1, EXACT[1:], 500),
        ("bezout(x**30000 + 3, 7 * x**3 + x + 5, 0)", 1, EXACT, 300),
        ("Matrix(ZZ, [[1 << 10**6]] * 40) * Matrix(ZZ, [[1 << 10**6] * 40])", 1, EXACT[:1], 300),
        (
            "Matrix(ZZ, [[1 << 10**6] * 8] * 40) * Matrix(ZZ, [[1 << 10**6] * 40] * 8)",
            1,
            EXACT[:1],
            300,
        ),
    ],
)
def test_what_cannot_fit_is_refused(statement, count, grounds, megabytes):
    assert outcomes(statement, count, grounds, megabytes) == {"refused"}


@pytest.mark.parametrize("cap", ["RLIMIT_AS", "RLIMIT_DATA"])
def test_results_that_fit_one_by_one_are_refused_once_the_memory_is_used(cap):
    statement = "f = (1 + x + y)**30; kept = [multiple(f, 3**5000) for _ in range(2000)]"
    assert outcomes(statement, 2, EXACT[:1], 250, cap) == {"refused"}


@pytest.mark.parametrize(
    ("statement", "count"),
    [
        ("f = (1 + sum(v))**14; assert quotient(product(f, f + 1), f) == f + 1", 4),
        (f"assert len(quotient({GAPS}, {STEPS})) == 6**5", 5),
        ("assert len(factor(prod(w**7 - 2 for w in v) * x)[1]) > 10", 10),
        ("assert quotient((1 + x)**3000, x - 3**10**5) is None", 1),
        ("f = sum(w**50 for w in v) + 1; assert quotient(f**3 * (f + x), f + x) == f**3", 12),
    ],
)
def test_ordinary_work_is_done_under_a_cap(statement, count):
    assert outcomes(statement, count, megabytes=500) == {"done"}


@pytest.mark.parametrize(
    "files",
    [
        {
            "/proc/self/cgroup": "0::/outer/inner\n",
            "/sys/fs/cgroup//outer/inner/memory.max": "max\n",
            "/sys/fs/cgroup//outer/memory.max": "5000\n",
            "/sys/fs/cgroup//outer/memory.stat": "anon 1000\nfile 3000\n",
        },
        {
            "/proc/self/cgroup": "3:cpu:/\n2:memory:/elsewhere\n",
            "/sys/fs/cgroup/memory/memory.limit_in_bytes": "5000\n",
            "/sys/fs/cgroup/memory/memory.stat": "cache 3000\ntotal_rss 1000\n",
        },
    ],
)
def test_the_cap_of_a_container_counts(files, monkeypatch):
    def read(path):
        if path not in files:
            raise FileNotFoundError(path)
        return files[path]

    monkeypatch.setattr(admission, "_read", read)
    monkeypatch.setattr(admission, "_capped_groups", admission._capped_groups.__wrapped__)
    assert admission.free_memory() == 4000
