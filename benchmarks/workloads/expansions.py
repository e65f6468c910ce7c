"""A power of a sum against its expansion, from the text to the checked proof."""

from __future__ import annotations

import math
from collections import Counter
from functools import partial
from itertools import combinations_with_replacement
from typing import Any

from benchmarks.model import FRACALG, Entrant, Job, Role, Row, Section, Size
from benchmarks.workloads.programs import NOT_PROVED, PROVED, coq

# Each addend is a variable and its exponent; exponent 0 makes it the number 1.
Addends = list[tuple[str, int]]


def _monomial(coefficient: int, powers: Addends) -> str:
    factors = [name if exponent == 1 else f"{name}^{exponent}" for name, exponent in powers if exponent]
    return "*".join([str(coefficient)] * (coefficient != 1 or not factors) + factors)


def identity(addends: Addends, power: int) -> str:
    """By the multinomial theorem."""
    terms = []
    for choice in combinations_with_replacement(addends, power):
        counts = Counter(choice)
        coefficient = math.factorial(power) // math.prod(map(math.factorial, counts.values()))
        terms.append(_monomial(coefficient, [(name, exponent * k) for (name, exponent), k in counts.items()]))
    return f"({' + '.join(_monomial(1, [addend]) for addend in addends)})^{power} = {' + '.join(terms)}"


def verdict_of(result: Any) -> str:
    """A proof that leaves out a characteristic is not the whole job."""
    return PROVED if result and not result.excluded_characteristics else f"{NOT_PROVED}: {result.verdict}"


def by_fracalg(text: str) -> Job:
    from fracalg import prove

    return Job(lambda: prove(text), verdict_of)


def by_coq(text: str) -> Job:
    return coq(
        "Require Import ZArith. Open Scope Z_scope.",
        f"Goal forall a b c d e : Z, {text}.\nintros. ring. Qed.",
    )


def _row(name: str, title: str, addends: Addends) -> Row:
    text = partial(identity, addends)
    entrants = [
        Entrant(FRACALG, "", lambda power: by_fracalg(text(power)), Role.SUBJECT),
        Entrant("Coq", "ring", lambda power: by_coq(text(power))),
    ]
    return Row(
        name, Section.PROOFS, f"{title} against its expansion", Size(8, 2), entrants, 50, lambda n: PROVED
    )


ROWS = [
    _row("expansion", "(a+b+c+d+e)⁸", [(name, 1) for name in "abcde"]),
    _row("sparse-expansion", "(1+a+b²+c³+d⁴+e⁵)⁸", [("a", 0), *zip("abcde", range(1, 6), strict=True)]),
]
