"""Exact fractions over any ring, and checked proofs of rational-function identities."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from fracalg.errors import FracalgError

if TYPE_CHECKING:
    from fracalg.fractions import QQ, Fraction, Prefraction
    from fracalg.kernel import check
    from fracalg.linalg import Matrix
    from fracalg.prover import Result, prove
    from fracalg.rings import (
        GF,
        ZZ,
        EuclideanDomain,
        Field,
        GCDDomain,
        IntegralDomain,
        UniqueFactorizationDomain,
    )

__version__ = "0.1.0"

__all__ = [
    "GF",
    "QQ",
    "ZZ",
    "EuclideanDomain",
    "Field",
    "FracalgError",
    "Fraction",
    "GCDDomain",
    "IntegralDomain",
    "Matrix",
    "Prefraction",
    "Result",
    "UniqueFactorizationDomain",
    "check",
    "prove",
]

# Loaded on first use: the kernel must run without FLINT, and the command line must start quickly.
_NAMES_BY_PACKAGE = {
    "fractions": ("QQ", "Fraction", "Prefraction"),
    "kernel": ("check",),
    "linalg": ("Matrix",),
    "prover": ("Result", "prove"),
    "rings": (
        "GF",
        "ZZ",
        "EuclideanDomain",
        "Field",
        "GCDDomain",
        "IntegralDomain",
        "UniqueFactorizationDomain",
    ),
}


def __getattr__(name: str) -> Any:
    for package, names in _NAMES_BY_PACKAGE.items():
        if name in names:
            value = globals()[name] = getattr(import_module(f"fracalg.{package}"), name)
            return value
    raise AttributeError(f"module 'fracalg' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
