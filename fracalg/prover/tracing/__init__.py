"""Statements from Python functions, which are run on symbols along every path."""

from fracalg.prover.tracing.functions import prove_function

__all__ = ["prove_function"]
