"""Reads a goal whose links name their reasons: a = b using h1 = c using h2, h3."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence

from fracalg.errors import InputError
from fracalg.terms import graph
from fracalg.terms.graph import AND, EQUAL, Term
from fracalg.terms.parser import Parser, error_at
from fracalg.terms.tokens import END, LITERAL, NAME, SUPERSCRIPT, Token, tokenize

_MAY_CITE = re.compile(r"(?i)using\s")
_REASONS = (NAME, LITERAL)
_ENDS_OPERAND = (NAME, LITERAL, SUPERSCRIPT, ")", "]", "}")
_NOTHING = "nothing"

# For each link, the places of the hypotheses and uses that it may rely on, or None for all.
Using = tuple[tuple[int, ...] | None, ...]


class Reasons:
    """The names by which links cite hypotheses and uses. A hypothesis also goes by its number."""

    def __init__(self, labels: Sequence[str | None], uses: Sequence[str] = ()) -> None:
        self._places: dict[str, list[int]] = defaultdict(list)
        for place, name in enumerate([*labels, *uses]):
            self._places[name or str(place + 1)].append(place)
        self._known = ", ".join(list(self._places)[:20]) or "none"
        for place in range(len(labels)):
            self._places.setdefault(str(place + 1), [place])
        self._places.setdefault(_NOTHING, [])

    def places(self, name: str) -> list[int]:
        if name not in self._places:
            raise InputError(f"no hypothesis or used theorem is called {name}; there are {self._known}")
        return self._places[name]


class Goal:
    """The formula of text[start:end], and what its links cite.

    `using` is a keyword only between an operand and a name, so it can still be a variable.
    """

    def __init__(self, parser: Parser, text: str, start: int = 0, end: int | None = None) -> None:
        self._text, self._source = text, parser.source
        self._cited: dict[int, list[Token]] = {}
        self._relations = 0
        if isinstance(text, str) and _MAY_CITE.search(text, start):
            text = self._without_citations(list(tokenize(text, start, end)))
        self.formula = parser.formula(text, start, end)

    def using(self, reasons: Reasons) -> Using:
        if not self._cited:
            return ()
        links = links_of(self.formula)
        if len(links) != self._relations or any(link.op not in graph.RELATIONS for link in links):
            first = next(iter(self._cited.values()))[0]
            raise self._error("`using` needs a goal that is one chain, or comparisons joined by and", first)
        return tuple(self._places(number, reasons) for number in range(len(links)))

    def _places(self, link: int, reasons: Reasons) -> tuple[int, ...] | None:
        places: set[int] = set()
        for token in self._cited.get(link, ()):
            try:
                places.update(reasons.places(token[1]))
            except InputError as error:
                raise self._error(f"{error} (for a product, write using*{token[1]})", token) from None
        return tuple(sorted(places)) if link in self._cited else None

    def _without_citations(self, tokens: list[Token]) -> str:
        """The text with blanks for each `using ...`, so that errors keep their places."""
        pieces, copied, index = [], 0, 1
        while index < len(tokens) - 1:
            before, token, following = tokens[index - 1 : index + 2]
            index += 1
            self._relations += token[0] in graph.RELATIONS
            if token[1].lower() != "using" or before[0] not in _ENDS_OPERAND or following[0] not in _REASONS:
                continue
            if not self._relations or self._relations - 1 in self._cited:
                raise self._error("`using` comes once, after a link: a = b using h", token)
            names = self._cited[self._relations - 1] = [following]
            while tokens[index + 1][0] == "," and tokens[index + 2][0] in _REASONS:
                index += 2
                names.append(tokens[index])
            if tokens[index + 1][0] not in (END, EQUAL, AND):
                raise self._error("`using` takes names with commas, up to the next =", tokens[index + 1])
            pieces += [self._text[copied : token[2]], re.sub(".", " ", self._text[token[2] : names[-1][3]])]
            copied = names[-1][3]
        return "".join([*pieces, self._text[copied:]])

    def _error(self, reason: str, token: Token) -> InputError:
        return error_at(reason, self._text, token[2], self._source)


def links_of(goal: Term) -> tuple[Term, ...]:
    """The parts of a goal that can be proved one by one."""
    return goal.args if goal.op == AND else (goal,)
