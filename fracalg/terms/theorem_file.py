"""Reads .frac files."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from fracalg import limits
from fracalg.errors import FracalgError, InputError, ParseError
from fracalg.terms.graph import Term
from fracalg.terms.lemmas import completed, with_uses
from fracalg.terms.links import Goal, Reasons
from fracalg.terms.parser import Parser, error_at
from fracalg.terms.source import unify_line_ends
from fracalg.terms.statement import Statement, Use, read_over
from fracalg.terms.tokens import END, is_name, plain_name, tokenize

_KEYWORDS = ("theorem", "over", "function", "assume", "let", "use", "show")
_LINE_START = re.compile(r"[^\S\n]*(?P<word>[A-Za-z]+(?![\w']))?")
_LABEL = re.compile(r"\s*([^\s:]+)\s*:")
_DEFINED = re.compile(r"\s*([^\s:=]+)\s*:?=(?!=)")
# A continued line may start with a variable called use, unless a name comes next.
_NAME_NEXT = re.compile(r"[^\S\n]+\w")
_BYTES_PER_SUBTERM = 500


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


class _Earlier:
    """The theorems above the one that is being read."""

    def __init__(self) -> None:
        self._items: dict[str, list[Statement | Unreadable]] = {}
        self._subterms_copied = 0

    def add(self, item: Statement | Unreadable) -> None:
        self._items.setdefault(item.name, []).append(item)

    def lemma(self, name: str) -> Statement:
        items = self._items.get(name, [])
        if len(items) != 1:
            raise InputError(f"{'more than one' if items else 'no'} earlier theorem is called {name}")
        if isinstance(items[0], Unreadable):
            raise InputError(f"theorem {name} could not be read")
        # Theorems that each use the last one twice could double in size each time.
        self._subterms_copied += len(items[0].subterms)
        limits.require("result_bytes", self._subterms_copied * _BYTES_PER_SUBTERM, "the size of all uses")
        return items[0]


def read_theorems(text: str, source: str | None = None) -> list[Statement | Unreadable]:
    """Every theorem of a file, in order. A file with none is an error."""
    return list(each_theorem(text, source))


def each_theorem(text: str, source: str | None) -> Iterator[Statement | Unreadable]:
    """The same, with each read only when it is asked for."""
    limits.require("input_bytes", len(text), "the length of the file")
    text = re.sub(r"#.*", "", unify_line_ends(text).removeprefix("\ufeff"))
    item: Statement | Unreadable | None = None
    first_line, earlier = 0, _Earlier()
    for block in _blocks(text):
        # Each block is read on its own, so that many errors in a long file cost linear time.
        reader = _TheoremReader(block, source, earlier)
        if reader.clauses:
            try:
                item = reader.read()
            except ParseError as error:
                moved = ParseError(error.reason, error.line + first_line, error.column, error.text, source)
                item = Unreadable(reader.name, moved)
            except FracalgError as error:
                place = f"{source + ': ' if source else ''}the theorem at line {first_line + 1}"
                item = Unreadable(reader.name, type(error)(f"{place}: {error}"))
            earlier.add(item)
            yield item
        first_line += block.count("\n")
    if item is None:
        raise ParseError("there is no theorem here; one starts with `theorem NAME`", source=source)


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
        if word in _KEYWORDS and (word != "use" or _NAME_NEXT.match(text, head.end())):
            clauses.append(_Clause(word, head.start("word"), head.end(), line.end()))
        elif clauses and clauses[-1].keyword != "theorem" and line[0][0].isspace():
            clauses[-1].end = line.end()
        else:
            place = line.end() - len(line[0].lstrip())
            clauses.append(_Clause("", place, place, line.end()))
    return clauses


class _TheoremReader:
    def __init__(self, text: str, source: str | None, earlier: _Earlier) -> None:
        self.text = text
        self.earlier = earlier
        self.clauses = _clauses(text)
        self.parser = Parser()
        self.name = source or "input"
        self.over: str | int | None = None
        self.hypotheses: list[Term] = []
        self.labels: list[str | None] = []
        self.uses: list[tuple[Use, int]] = []
        self.goal: Goal | None = None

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
        hypotheses, labels = tuple(self.hypotheses), tuple(self.labels)
        using = self.goal.using(Reasons(labels, [use.label for use, _ in self.uses]))
        with self._placing(heading.place):
            statement = Statement(
                self.goal.formula, hypotheses, self.over or "field", name, definitions, labels
            )
        uses = []
        for use, place in self.uses:
            with self._placing(place):
                uses.append(completed(use, statement))
        with self._placing(self.uses[0][1] if uses else heading.place):
            return with_uses(statement, uses, using) if uses or using else statement

    @contextmanager
    def _placing(self, offset: int) -> Iterator[None]:
        """Give a place to an error that has none."""
        try:
            yield
        except InputError as error:
            raise self._error(str(error), offset) from None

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
        with self._placing(clause.start + 1):
            self.over = read_over(self._content(clause))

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

    def _read_use(self, clause: _Clause) -> None:
        label = _LABEL.match(self.text, clause.start, clause.end)
        start = label.end() if label else clause.start
        spelling = self.text[start : clause.end].partition("(")[0]
        name = " ".join(spelling.split())
        with self._placing(clause.start + 1):
            if "=" in name:
                raise InputError("expected `use THEOREM(NAME = EXPRESSION, ...)`")
            lemma = self.earlier.lemma(name)
        arguments = tuple(self._arguments(start + len(spelling), clause.end))
        cited_as = self._new_name(label[1], label.start(1)) if label else plain_name(name)
        self.uses.append((Use(cited_as, arguments, lemma), clause.place))

    def _arguments(self, start: int, end: int) -> Iterator[tuple[str, Term]]:
        """Read (NAME = EXPRESSION, ...), if it is there."""
        tokens = list(tokenize(self.text, start, end))
        if [token[0] for token in tokens[:4]] in ([END], ["(", ")", END]):
            return
        if tokens[-2][0] != ")":
            raise self._error("expected the ) that ends the arguments", tokens[-1][2])
        depth, start = 0, start + 1
        for token in tokens[1:-1]:
            kind, _, stop, after = token
            if (kind == "," and not depth) or token is tokens[-2]:
                given = _DEFINED.match(self.text, start, stop)
                if not given:
                    raise self._error("expected NAME = EXPRESSION, for a variable of that theorem", start)
                name = self._new_name(given[1], given.start(1))
                yield name, self.parser.expression(self.text, given.end(), stop)
                start = after
            depth += (kind == "(") - (kind == ")")

    def _read_show(self, clause: _Clause) -> None:
        if self.goal is not None:
            raise self._error("a theorem has one `show` line; join goals with and", clause.place)
        self.goal = Goal(self.parser, self.text, clause.start, clause.end)
