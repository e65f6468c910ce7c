"""The 45 cases of associativity on the five-coefficient curve, prepared for Singular.

Each slope is a variable, and each inequation n != 0 is t n = 1. A case holds if its facts and the
negation of its goal generate the unit ideal. `slimgb` is many times quicker on these than `std`.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

from benchmarks.model import Job
from benchmarks.workloads.programs import NOT_PROVED, PROVED, singular

_Point = tuple[str, str] | None
_POINTS = [(f"x{index}", f"y{index}") for index in "123"]
_RING = """ring r = 0, (a6,a4,a3,a2,a1,y1,y2,y3,x1,x2,x3,l4,l3,l2,l1,s,t,t1,t2,t3,t4), dp;
poly b2 = a1^2+4*a2; poly b4 = 2*a4+a1*a3; poly b6 = a3^2+4*a6;
poly b8 = a1^2*a6+4*a2*a6-a1*a3*a4+a2*a3^2-a4^2;
poly discriminant = -b2^2*b8-8*b4^3-27*b6^2+9*b2*b4*b6;"""
NONSINGULAR = "t*discriminant-1"


def _sums(P: _Point, Q: _Point, index: int) -> Iterator[tuple[_Point, list[str]]]:
    """P + Q on each branch of the addition, with the facts of that branch: chord, vertical, tangent."""
    if P is None or Q is None:
        yield P or Q, []
        return
    (x1, y1), (x2, y2), slope, inverse = P, Q, f"l{index}", f"t{index}"
    x = f"({slope}^2+a1*{slope}-a2-{x1}-{x2})"
    total = x, f"({slope}*({x1}-{x})-{y1}-a1*{x}-a3)"
    same_x, opposite = f"{x1}-{x2}", f"({y1}+{y2}+a1*{x2}+a3)"
    tangent = f"{slope}*(2*{y1}+a1*{x1}+a3)-(3*{x1}^2+2*a2*{x1}+a4-a1*{y1})"
    yield total, [f"{slope}*({x2}-{x1})-({y2}-{y1})", f"{inverse}*({x2}-{x1})-1"]
    yield None, [same_x, opposite]
    yield total, [same_x, tangent, f"{inverse}*{opposite}-1"]


def cases() -> list[tuple[list[str], list[str]]]:
    """The facts of each case, and the polynomials that must be zero. The first is the generic one."""
    P, Q, R = _POINTS
    curves = [f"{y}^2+a1*{x}*{y}+a3*{y}-{x}^3-a2*{x}^2-a4*{x}-a6" for x, y in _POINTS]
    found = []
    for (PQ, first), (QR, second) in product(_sums(P, Q, 1), _sums(Q, R, 2)):
        for (left, third), (right, fourth) in product(_sums(PQ, R, 3), _sums(P, QR, 4)):
            if left or right:
                goals = [f"{a}-{b}" for a, b in zip(left, right, strict=True)] if left and right else ["1"]
                found.append(([*curves, *first, *second, *third, *fourth], goals))
    return found


def by_singular(count: int, assumed: Sequence[str] = (NONSINGULAR,)) -> Job:
    """The first `count` cases."""
    tests = [
        f"slimgb(ideal({','.join([*facts, *assumed])},s*({goal})-1))[1] == 1;"
        for facts, goals in cases()[:count]
        for goal in goals
    ]
    script = "\n".join([_RING, *tests])
    return singular(script, lambda output: PROVED if output.split() == ["1"] * len(tests) else NOT_PROVED)
