"""Statements from Python functions, which are run on symbols along every path."""

__all__: list[str] = []
