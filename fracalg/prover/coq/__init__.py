"""Turns certificates into Coq files that prove their theorems without axioms. See docs/coq.md."""

from fracalg.prover.coq.document import to_coq

__all__ = ["to_coq"]
