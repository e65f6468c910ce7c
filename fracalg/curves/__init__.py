"""Elliptic curves: their group laws, and checks of branching point additions.

`fracalg.curves.formulas` reads the Explicit-Formulas Database.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from fracalg._upward import on_first_use

if TYPE_CHECKING:
    from fracalg.curves.addition import verify_addition, verify_doubling
    from fracalg.curves.coordinates import Coordinates
    from fracalg.curves.group_law import group_law_statements, verify_group_law
    from fracalg.curves.ladder import verify_ladder_step
    from fracalg.curves.models import Montgomery, TwistedEdwards, Weierstrass
    from fracalg.curves.result import CurveResult

__all__ = [
    "Coordinates",
    "CurveResult",
    "Montgomery",
    "TwistedEdwards",
    "Weierstrass",
    "group_law_statements",
    "verify_addition",
    "verify_doubling",
    "verify_group_law",
    "verify_ladder_step",
]

# Loaded on first use: the reader of formula files needs none of them.
__getattr__ = on_first_use(
    globals(),
    dict.fromkeys(["Montgomery", "TwistedEdwards", "Weierstrass"], "curves.models")
    | dict.fromkeys(["group_law_statements", "verify_group_law"], "curves.group_law")
    | dict.fromkeys(["verify_addition", "verify_doubling"], "curves.addition")
    | {"Coordinates": "curves.coordinates", "CurveResult": "curves.result"}
    | {"verify_ladder_step": "curves.ladder"},
)


def __dir__() -> list[str]:
    return __all__
