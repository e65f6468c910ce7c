"""What can go wrong with a matrix."""

from __future__ import annotations

from fracalg.errors import DivisionByZeroError, FracalgError, InputError


class ShapeError(InputError):
    """Rows of different lengths, or shapes that do not fit the operation."""


class SingularMatrixError(DivisionByZeroError, ValueError):
    """A matrix without an inverse was inverted."""


class NoSolutionError(FracalgError, ValueError):
    """A linear system has no solution."""


class NonLinearError(InputError):
    """An equation is not linear in the unknowns."""


class PositionError(FracalgError, IndexError):
    """A row or column that the matrix does not have."""


class ReconstructionError(FracalgError, ValueError):
    """No rational functions were found that have a probe's values."""


class LooksSingularError(Exception):
    """A block that was taken to be regular is singular, or a sample was unlucky. Users never see this."""
