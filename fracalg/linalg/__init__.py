"""Exact matrices over any domain or fraction field."""

from fracalg.linalg.errors import NoSolutionError, ShapeError, SingularMatrixError
from fracalg.linalg.matrix import Matrix
from fracalg.linalg.methods import DETERMINANT_METHODS
from fracalg.linalg.table import read_matrix
from fracalg.linalg.worked_determinant import DeterminantSteps, Step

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
