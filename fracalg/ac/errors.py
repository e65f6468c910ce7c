"""The errors that only rewriting raises."""

from __future__ import annotations

from fracalg.errors import FracalgError, InputError


class NoMatchError(InputError):
    """A rule has no instance in a term, or not the one that was asked for."""


class RejectedMatchError(FracalgError, RuntimeError):
    """The normaliser refused an answer of the search. This is a bug in the search."""
