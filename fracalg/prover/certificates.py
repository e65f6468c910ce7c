"""Puts proofs into certificates."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from fracalg.kernel.certificate import FORMAT
from fracalg.terms.statement import Statement

__all__ = ["join"]


def certificate_of(statement: Statement, proof: dict[str, Any]) -> dict[str, Any]:
    return {"format": FORMAT, "statement": f"{statement}\n", "proofs": [proof]}


def join(certificates: Iterable[dict[str, Any]]) -> dict[str, Any]:
    """One certificate for the theorems of several."""
    parts = list(certificates)
    return {
        "format": FORMAT,
        "statement": "\n".join(part["statement"] for part in parts),
        "proofs": [proof for part in parts for proof in part["proofs"]],
    }
