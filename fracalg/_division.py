"""Exact division of FLINT's multivariate polynomials that fails before it fills the memory."""

from __future__ import annotations

import math
import operator
from typing import Any

from flint.utils.flint_exceptions import DomainError

_FEW_STEPS = 1_000_000


def trial_quotient(a: Any, b: Any) -> Any:
    """a/b, or None if b does not divide a. For operands that are dense or of low degree."""
    if len(b) > 4 and _may_wander(a, b) and a.gcd(b).degrees() != b.degrees():
        return None
    try:
        return a / b
    except DomainError:
        return None


def _may_wander(a: Any, b: Any) -> bool:
    """Whether a division can build a huge quotient before it fails, as x^60 + 1 by x - y - z - ... does."""
    variables = a.context().nvars()
    if variables <= 4:
        return False
    steps = int(max(map(operator.sub, a.degrees(), b.degrees())))
    return steps > 2 and multisets(steps, min(len(b) - 1, variables)) > _FEW_STEPS


def multisets(m: int, n: int) -> int:
    """The binomial coefficient (m + n choose n), or a number past any limit if it is."""
    return math.comb(m + n, min(m, n, 64))
