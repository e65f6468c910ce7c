"""Elliptic curves: their group laws, and checks of branching point additions.

`fracalg.curves.formulas` reads the Explicit-Formulas Database.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fracalg.curves.addition import verify_addition, verify_doubling
    from fracalg.curves.coordinates import Coordinates
    from fracalg.curves.group_law import group_law_statements, verify_group_law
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
]

# Loaded on first use: the reader of formula files needs none of them.
_MODULES = {
    "Coordinates": "coordinates",
    "CurveResult": "result",
    "Montgomery": "models",
    "TwistedEdwards": "models",
    "Weierstrass": "models",
    "group_law_statements": "group_law",
    "verify_addition": "addition",
    "verify_doubling": "addition",
    "verify_group_law": "group_law",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'fracalg.curves' has no attribute {name!r}")
    return getattr(import_module(f"fracalg.curves.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
