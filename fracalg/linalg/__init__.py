"""Exact matrices over any domain or fraction field."""

from fracalg.linalg.determinant import DETERMINANT_METHODS
from fracalg.linalg.equations import solve
from fracalg.linalg.errors import (
    NonLinearError,
    NoSolutionError,
    ReconstructionError,
    ShapeError,
    SingularMatrixError,
)
from fracalg.linalg.matrix import Matrix
from fracalg.linalg.reconstruction import reconstruct
from fracalg.linalg.solver import SOLVE_METHODS
from fracalg.linalg.table import read_matrix
from fracalg.linalg.worked_determinant import DeterminantSteps, Step

__all__ = [
    "DETERMINANT_METHODS",
    "SOLVE_METHODS",
    "DeterminantSteps",
    "Matrix",
    "NoSolutionError",
    "NonLinearError",
    "ReconstructionError",
    "ShapeError",
    "SingularMatrixError",
    "Step",
    "read_matrix",
    "reconstruct",
    "solve",
]
