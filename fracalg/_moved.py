"""Keeps the modules of earlier releases importable, for the programs and pickles that name them."""

from __future__ import annotations

from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# Each old module, with the modules that have its names now.
MOVED = {
    "fractions.function_field": ["fractions.factored.field"],
    "fractions.products": ["fractions.factored.products", "fractions.factored.ratios"],
    "fractions.rational_function": ["fractions.factored.element"],
    "fractions.sums": ["fractions.factored.sums"],
    "kernel.polynomial": ["prover.horner_form"],
    "linalg.steps": ["linalg.worked_determinant"],
    "prover.batch.cluster": ["_workers.cluster"],
    "prover.batch.isolation": ["errors"],
    "prover.batch.proving": ["prover.batch"],
    "prover.batch.runner": ["_workers.batches"],
    "prover.calculation": ["prover.chain"],
    "prover.chains": ["prover.links"],
    "prover.numbers": ["prover.values"],
}


class MovedModules:
    """A finder and loader for `sys.meta_path`."""

    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        is_ours = name.startswith("fracalg.") and name.removeprefix("fracalg.") in MOVED
        return ModuleSpec(name, self) if is_ours else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: Any) -> None:
        for home in MOVED[module.__name__.removeprefix("fracalg.")]:
            found: ModuleType = import_module(f"fracalg.{home}")
            vars(module).update(item for item in vars(found).items() if not item[0].startswith("_"))
