"""Text, LaTeX, notebook display and format() for anything that has a term."""

from __future__ import annotations

from fracalg.errors import InputError
from fracalg.terms import Term, to_latex, to_text


class Displayed:
    __slots__ = ()

    def to_term(self) -> Term:
        raise NotImplementedError

    def latex(self) -> str:
        return to_latex(self.to_term())

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def __repr__(self) -> str:
        return to_text(self.to_term())

    def __format__(self, spec: str) -> str:
        if spec == "latex":
            return self.latex()
        try:
            return format(str(self), spec)
        except ValueError:
            raise InputError(
                f"the format {spec!r} does not fit this value: use fill, alignment and width, or latex"
            ) from None
