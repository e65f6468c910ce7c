"""Exact fractions over any ring, and checked proofs of rational-function identities."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

from fracalg._moved import MovedModules
from fracalg._upward import on_first_use
from fracalg.errors import FracalgError

if TYPE_CHECKING:
    from fracalg.fractions import QQ, Fraction, Prefraction
    from fracalg.kernel import check
    from fracalg.linalg import Matrix, reconstruct, solve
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
    "reconstruct",
    "solve",
]

# Loaded on first use: the kernel must run without FLINT, and the command line must start quickly.
__getattr__ = on_first_use(
    globals(),
    dict.fromkeys(["GF", "ZZ", "EuclideanDomain", "Field", "GCDDomain"], "rings")
    | dict.fromkeys(["IntegralDomain", "UniqueFactorizationDomain"], "rings")
    | dict.fromkeys(["QQ", "Fraction", "Prefraction"], "fractions")
    | dict.fromkeys(["Matrix", "reconstruct", "solve"], "linalg")
    | {"check": "kernel", "Result": "prover", "prove": "prover"},
)
sys.meta_path.append(MovedModules())


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
