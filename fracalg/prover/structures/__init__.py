"""Statements over rings, semirings and monoids: completion finds proofs, and small structures refute."""

__all__: list[str] = []
