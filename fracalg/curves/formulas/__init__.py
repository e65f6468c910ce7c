"""Verifies point formulas in the form of Bernstein and Lange's Explicit-Formulas Database."""

from fracalg.curves.formulas.cost import Cost
from fracalg.curves.formulas.result import FormulaResult
from fracalg.curves.formulas.sources import formula_files
from fracalg.curves.formulas.verification import verify_formula, verify_formulas

__all__ = ["Cost", "FormulaResult", "formula_files", "verify_formula", "verify_formulas"]
