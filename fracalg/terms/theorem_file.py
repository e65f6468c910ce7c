"""Reads .frac files."""

from __future__ import annotations

import re
from dataclasses import dataclass

from fracalg import limits
from fracalg.errors import FracalgError, InputError, ParseError
from fracalg.terms.graph import Term
from fracalg.terms.parser import Parser, error_at
from fracalg.terms.source import unify_line_ends
from fracalg.terms.statement import Statement, read_over
from fracalg.terms.tokens import is_name, plain_name

_KEYWORDS = ("theorem", "over", "function", "assume", "let", "show")
_LINE_START = re.compile(r"[^\S\n]*(?P<word>[A-Za-z]+(?![\w']))?")
_LABEL = re.compile(r"\s*([^\s:]+)\s*:")
_DEFINED = re.compile(r"\s*([^\s:=]+)\s*:?=(?!=)")


@dataclass(frozen=True)
class Unreadable:
    """A theorem that could not be read. The others of its file are unaffected."""

    name: str
    error: FracalgError


@dataclass
class _Clause:
    keyword: str  # empty for a line that neither starts nor continues a clause
    place: int
    start: int
    end: int


def read_theorems(text: str, source: str | None = None) -> list[Statement | Unreadable]:
    """Every theorem of a file, in order. A file with none is an error."""
    limits.require("input_bytes", len(text), "the length of the file")
    text = re.sub(r"#.*", "", unify_line_ends(text).removeprefix("\ufeff"))
    items: list[Statement | Unreadable] = []
    first_line = 0
    for block in _blocks(text):
        # Each block is read on its own, so that many errors in a long file cost linear time.
        reader = _TheoremReader(block, source)
        if reader.clauses:
            try:
                items.append(reader.read())
            except ParseError as error:
                moved = ParseError(error.reason, error.line + first_line, error.column, error.text, source)
                items.append(Unreadable(reader.name, moved))
            except FracalgError as error:
                place = f"{source + ': ' if source else ''}the theorem at line {first_line + 1}"
                items.append(Unreadable(reader.name, type(error)(f"{place}: {error}")))
        first_line += block.count("\n")
    if not items:
        raise ParseError("there is no theorem here; one starts with `theorem NAME`", source=source)
    return items


def parse_theorems(text: str, source: str | None = None) -> list[Statement]:
    """Like `read_theorems`, but the first unreadable theorem raises its error."""
    statements = []
    for item in read_theorems(text, source):
        if isinstance(item, Unreadable):
            raise item.error
        statements.append(item)
    return statements


def _blocks(text: str) -> list[str]:
    return re.split(r"(?im)^(?=[^\S\n]*theorem(?![\w']))", text)


def _clauses(text: str) -> list[_Clause]:
    clauses: list[_Clause] = []
    for line in re.finditer(r"(?m)^[^\S\n]*\S.*", text):
        head = _LINE_START.match(text, line.start())
        assert head is not None
        word = (head["word"] or "").lower()
        if word in _KEYWORDS:
            clauses.append(_Clause(word, head.start("word"), head.end(), line.end()))
        elif clauses and clauses[-1].keyword != "theorem" and line[0][0].isspace():
            clauses[-1].end = line.end()
        else:
            place = line.end() - len(line[0].lstrip())
            clauses.append(_Clause("", place, place, line.end()))
    return clauses


class _TheoremReader:
    def __init__(self, text: str, source: str | None) -> None:
        self.text = text
        self.clauses = _clauses(text)
        self.parser = Parser()
        self.name = source or "input"
        self.over: str | int | None = None
        self.hypotheses: list[Term] = []
        self.labels: list[str | None] = []
        self.goal: Term | None = None

    def read(self) -> Statement:
        heading, *body = self.clauses
        if heading.keyword != "theorem":
            raise self._error("expected `theorem NAME` before this line", heading.place)
        name = " ".join(self._content(heading).strip().removesuffix(":").split())
        if not name:
            raise self._error("a theorem needs a name", heading.end)
        self.name = name
        for clause in sorted(body, key=lambda clause: clause.keyword != "function"):
            if not clause.keyword:
                raise self._error(
                    f"expected one of {', '.join(_KEYWORDS)}; an indented line continues the one above",
                    clause.place,
                )
            getattr(self, f"_read_{clause.keyword}")(clause)
        if self.goal is None:
            raise self._error(f"theorem {name} has no `show` line", heading.place)
        self.parser.finish()
        definitions = tuple(self.parser.definitions.items())
        try:
            return Statement(
                self.goal, tuple(self.hypotheses), self.over or "field", name, definitions, tuple(self.labels)
            )
        except InputError as error:
            raise self._error(str(error), heading.place) from None

    def _content(self, clause: _Clause) -> str:
        return self.text[clause.start : clause.end]

    def _error(self, reason: str, offset: int) -> ParseError:
        return error_at(reason, self.text, offset)

    def _new_name(self, spelling: str, offset: int) -> str:
        name = plain_name(spelling)
        if not is_name(name):
            raise self._error(f"{spelling!r} is not a name", offset)
        return name

    def _read_over(self, clause: _Clause) -> None:
        if self.over is not None:
            raise self._error("a theorem has one `over` line", clause.place)
        try:
            self.over = read_over(self._content(clause))
        except InputError as error:
            raise self._error(str(error), clause.start + 1) from None

    def _read_function(self, clause: _Clause) -> None:
        for spelling in self._content(clause).replace(",", " ").split() or [""]:
            self.parser.functions.add(self._new_name(spelling, clause.start + 1))

    def _read_assume(self, clause: _Clause) -> None:
        label = _LABEL.match(self.text, clause.start, clause.end)
        self.labels.append(self._new_name(label[1], label.start(1)) if label else None)
        self.hypotheses.append(
            self.parser.formula(self.text, label.end() if label else clause.start, clause.end)
        )

    def _read_let(self, clause: _Clause) -> None:
        defined = _DEFINED.match(self.text, clause.start, clause.end)
        if not defined:
            raise self._error("expected `let NAME = EXPRESSION`", clause.place)
        name = self._new_name(defined[1], defined.start(1))
        term = self.parser.expression(self.text, defined.end(), clause.end)
        if name in self.parser.definitions or name in self.parser.variables or name in self.parser.functions:
            raise self._error(
                f"{name} is already in use; `let` must come before its first use", defined.start(1)
            )
        self.parser.definitions[name] = term

    def _read_show(self, clause: _Clause) -> None:
        if self.goal is not None:
            raise self._error("a theorem has one `show` line; join goals with and", clause.place)
        self.goal = self.parser.formula(self.text, clause.start, clause.end)
