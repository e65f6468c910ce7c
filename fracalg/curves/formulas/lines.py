"""The lines of a database file: a keyword, then a name or text in the one grammar."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from fracalg.curves.formulas.sources import Source
from fracalg.errors import LimitError, ParseError
from fracalg.terms import Term, graph
from fracalg.terms.parser import Parser
from fracalg.terms.tokens import END, NAME, tokenize

_KEYWORD = re.compile(r"[\s\u200b\ufeff]*(\w*)")
_FREE_TEXT = ("name", "source")


@dataclass(frozen=True, slots=True)
class Line:
    path: str
    number: int
    text: str
    keyword: str
    start: int  # where the text after the keyword begins

    @property
    def content(self) -> str:
        return " ".join(self.text[self.start :].split())

    def error(self, reason: str, offset: int | None = None) -> ParseError:
        if offset is None:
            offset = len(self.text) - len(self.text[self.start :].lstrip())
        return ParseError(reason, self.number, offset + 1, self.text, self.path)

    def new_name(self, taken: Collection[str]) -> str:
        """The name that a line such as `parameter a` declares."""
        tokens = list(tokenize(self.text, self.start))
        if [token[0] for token in tokens] != [NAME, END]:
            raise self.error(f"expected `{self.keyword} NAME`, one name a line")
        if tokens[0][1] in taken:
            raise self.error(f"the name {tokens[0][1]} is already in use")
        return tokens[0][1]

    def target(self) -> tuple[str, int] | None:
        """For `keyword NAME = ...`, the name and the place after the sign."""
        tokens = tokenize(self.text, self.start)
        name = next(tokens)
        if name[0] == NAME and (sign := next(tokens))[0] == graph.EQUAL:
            return name[1], sign[3]
        return None

    def assignment(self, known: Collection[str]) -> tuple[str, Term]:
        target = self.target()
        if target is None:
            raise self.error(f"expected `{self.keyword} NAME = EXPRESSION`")
        return target[0], self._parse(known, target[1], formula=False)

    def comparisons(self, known: Collection[str]) -> list[Term]:
        formula = self._parse(known, self.start, formula=True)
        parts = graph.walk([formula], lambda term: term.op == graph.AND)
        if any(part.op == graph.OR for part in parts):
            raise self.error("`or` cannot be used here: write a file for each case")
        return [part for part in parts if part.op != graph.AND]

    def equations(self, known: Collection[str]) -> list[Term]:
        found = self.comparisons(known)
        if any(part.op != graph.EQUAL for part in found):
            raise self.error(f"`{self.keyword}` takes an equation")
        return found

    def _parse(self, known: Collection[str], start: int, formula: bool) -> Term:
        parser = Parser()
        try:
            term = parser.formula(self.text, start) if formula else parser.expression(self.text, start)
        except ParseError as error:
            raise self.error(error.reason, error.column - 1) from None
        except LimitError as error:
            raise LimitError(
                f"{self.path}: {str(error).replace('line 1', f'line {self.number}', 1)}"
            ) from None
        names = graph.variable_names([term])
        if not all(name in known for name in names):
            _, name, offset, _ = next(
                token for token in tokenize(self.text, start) if token[0] == NAME and token[1] not in known
            )
            raise self.error(f"{name} is not defined{_hint(name, known)}", offset)
        # With a value named E in scope, 2E+1 means two things even on a line that has no other E.
        parser.variables.update(
            names, (name for name in re.findall(r"[eE][0-9]*", self.text) if name in known)
        )
        try:
            parser.finish()
        except ParseError as error:
            raise self.error(error.reason, error.column - 1) from None
        return term


def _hint(name: str, known: Collection[str]) -> str:
    for cut in range(1, min(len(name), 40)):
        if name[:cut] in known and name[cut:] in known:
            return f"; for a product, write {name[:cut]} {name[cut:]}"
    alike = [other for other in known if other.lower() == name.lower()]
    return f"; did you mean {alike[0]}?" if alike else ""


def read_lines(source: Source, keywords: Collection[str], unused: Collection[str] = ()) -> Iterator[Line]:
    """The lines with one of the keywords. Those with an `unused` one are passed over; others are errors."""
    for number, whole in enumerate(source.text.split("\n"), 1):
        text = whole.partition("#")[0]
        found = _KEYWORD.match(text)
        assert found is not None
        keyword = found[1].lower()
        line = Line(source.path, number, whole if keyword in _FREE_TEXT else text, keyword, found.end())
        if keyword in keywords:
            yield line
        elif found.start(1) < len(text) and keyword not in unused:
            raise line.error(f"expected a line that starts with one of {', '.join(keywords)}", found.start(1))


def missing(source: Source, reason: str) -> ParseError:
    """The error for something that the file should have had by its last line."""
    return ParseError(reason, source.text.rstrip().count("\n") + 1, source=source.path)
