"""The few calls that lead from a lower layer to a higher one, because the interface asks for them.

`ZZ["x"]` is one: a domain makes its polynomial ring, which is built on domains. Each name is loaded on
first use, so imports still point one way.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any


def on_first_use(scope: dict[str, Any], homes: Mapping[str, str]) -> Callable[[str], Any]:
    """The `__getattr__` of a module, given its globals and the module in fracalg that has each name."""

    def load(name: str) -> Any:
        if name not in homes:
            raise AttributeError(f"module {scope['__name__']!r} has no attribute {name!r}")
        scope[name] = value = getattr(import_module(f"fracalg.{homes[name]}"), name)
        return value

    return load


__getattr__ = on_first_use(
    globals(),
    {
        "to_text": "terms.printing",  # str(term)
        "abbreviate": "terms.printing",  # repr(term)
        "extension": "rings.extensions",  # field.extension(...)
        "finite_field": "rings.extensions",  # GF(9)
        "polynomial_ring": "rings.construction",  # ZZ["x"]
        "Element": "rings.element",  # domain.wrap(...)
        "Integer": "rings.element",  # ZZ.wrap(...)
        "convert": "rings.conversion",  # domain(...)
        "Fraction": "fractions.construction",  # domain.fraction_field(), and its pickle
        "Prefraction": "fractions.construction",  # its pickle
        "explain": "prover.steps.explanation",  # Result.steps()
        "formula_job": "curves.formulas.verification",  # FormulaResult.rechecked()
    },
)
