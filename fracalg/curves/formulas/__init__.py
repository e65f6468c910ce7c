"""Verifies files of the Explicit-Formulas Database."""
