"""Exact matrices over any domain or fraction field."""

from fracalg.linalg.errors import NoSolutionError, ShapeError, SingularMatrixError
from fracalg.linalg.matrix import Matrix
from fracalg.linalg.methods import DETERMINANT_METHODS
from fracalg.linalg.steps import DeterminantSteps, Step
from fracalg.linalg.table import read_matrix

__all__ = [
    "DETERMINANT_METHODS",
    "DeterminantSteps",
    "Matrix",
    "NoSolutionError",
    "ShapeError",
    "SingularMatrixError",
    "Step",
    "read_matrix",
]
