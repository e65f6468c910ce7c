"""Reads a matrix from a table of expressions, as people and spreadsheets save it."""

from fracalg.linalg.table.cells import DELIMITERS
from fracalg.linalg.table.reader import read_matrix

__all__ = ["DELIMITERS", "read_matrix"]
