"""Terms as Coq text, in the notations of a section and the names of one theorem."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from fracalg.prover.coq import data
from fracalg.prover.coq.names import Names
from fracalg.terms import graph
from fracalg.terms.graph import AND, EQUAL, NEGATION, OR, POWER, PRODUCT, QUOTIENT, SUM, UNEQUAL, Term
from fracalg.terms.printing import joined
from fracalg.terms.statement import Statement

# Coq's levels: the lower, the tighter.
_ATOM, _APPLICATION, _POWER, _SIGN, _PRODUCT, _SUM, _RELATION, _AND, _ANY = 0, 10, 30, 35, 40, 50, 70, 80, 200
_INFIXES = {
    SUM: (" + ", _SUM),
    PRODUCT: (" * ", _PRODUCT),
    QUOTIENT: (" / ", _PRODUCT),
    EQUAL: (" = ", _RELATION),
    UNEQUAL: (" <> ", _RELATION),
    AND: (" /\\ ", _AND),
    OR: (" \\/ ", _AND + 5),
}
_LARGEST_TREE = 10_000

# A variable or a function: its name and how many arguments it takes.
Symbol = tuple[str, int]
# Text, or a subterm with the highest level at which it needs no brackets.
_Piece = str | tuple[Term, int]


def symbols_of(terms: Iterable[Term]) -> list[Symbol]:
    """The functions and then the variables among the terms, in the order in which a theorem binds them."""
    found = {(term.value, len(term.args)): None for term in terms if term.op in (graph.CALL, graph.VARIABLE)}
    return sorted(found, key=lambda symbol: not symbol[1])


def is_too_large_for_let(statement: Statement) -> bool:
    """To check a theorem Coq expands each `let` of its statement into a tree."""
    sizes: dict[Term, int] = {}
    for term in statement.subterms:
        sizes[term] = min(1 + sum(sizes[arg] for arg in term.args), _LARGEST_TREE)
    return _LARGEST_TREE in sizes.values()


class Scope:
    """What is bound where a theorem's statement or proof is written."""

    def __init__(self, statement: Statement, structure: str, names: Names, by_equations: bool) -> None:
        self.structure = structure
        self.names = names
        self.symbols = {symbol: names.keep(symbol[0]) for symbol in symbols_of(statement.subterms)}
        self.lets = {term: names.keep(name) for term, name in statement.shared_names().items()}
        # The hypothesis for each name that is a variable with an equation, in place of a `let`.
        self.equations = {term: names.fresh(f"{name}_is") for term, name in self.lets.items() if by_equations}

    def type_of(self, symbol: Symbol) -> str:
        return " -> ".join([self.structure] * (symbol[1] + 1))

    def binding(self, term: Term) -> str:
        name, value = self.lets[term], self._write(self._pieces(term)[0])
        if term in self.equations:
            return f"forall {name} : {self.structure}, {name} = {value} ->"
        return f"let {name} : {self.structure} := {value} in"

    def unfolding(self, term: Term) -> str:
        """A proof that a term equals its operator applied to its arguments."""
        return self.equations.get(term) or f"(@Fracalg.same {self.structure} {self.argument(term)})"

    def extend(self, terms: Iterable[Term], shared: Mapping[Term, str]) -> list[str]:
        """Bind what a proof mentions and its statement does not. Any value will do for a symbol."""
        lines = []
        for symbol in symbols_of(terms):
            if symbol not in self.symbols:
                name = self.symbols[symbol] = self.names.fresh(symbol[0])
                value = f"fun{' _' * symbol[1]} => 1" if symbol[1] else "1"
                lines.append(f"let {name} : {self.type_of(symbol)} := {value} in")
        for term, hint in shared.items():
            if term not in self.lets:
                self.lets[term] = self.names.fresh(hint)
                lines.append(self.binding(term))
        return lines

    def text(self, term: Term) -> str:
        return self._write([(term, _ANY)])

    def argument(self, term: Term) -> str:
        return self._write([(term, _ATOM)])

    def _write(self, pieces: list[_Piece]) -> str:
        return joined(self._words(pieces[::-1]), "the length of the Coq text")

    def _words(self, stack: list[_Piece]) -> Iterator[str]:
        while stack:
            piece = stack.pop()
            if isinstance(piece, str) or piece[0] in self.lets:
                yield piece if isinstance(piece, str) else self.lets[piece[0]]
            else:
                inner, level = self._pieces(piece[0])
                stack += reversed(inner if level <= piece[1] else ["(", *inner, ")"])

    def _pieces(self, term: Term) -> tuple[list[_Piece], int]:
        if term.op == graph.NUMBER:
            return [data.readable(term.value)], _ATOM
        if term.op in (graph.VARIABLE, graph.CALL):
            pieces: list[_Piece] = [self.symbols[term.value, len(term.args)]]
            for arg in term.args:
                pieces += [" ", (arg, _ATOM)]
            return pieces, _APPLICATION if term.args else _ATOM
        first = term.args[0]
        if term.op == NEGATION:
            return ["- ", (first, _POWER)], _SIGN
        if term.op == POWER:
            pieces = [(first, _APPLICATION), f" ^ {data.readable(abs(term.value))}"]
            return (["1 / ", *pieces], _PRODUCT) if term.value < 0 else (pieces, _POWER)
        sign, level = _INFIXES[term.op]
        if term.is_formula or len(runs := data.runs(term.args)) == 1:
            return self._infix(term, term.args), level
        return [piece for run in runs for piece in (sign, "(", *self._infix(term, run), ")")][1:], level

    def _infix(self, term: Term, args: Sequence[Term]) -> list[_Piece]:
        sign, level = _INFIXES[term.op]
        # Arithmetic groups to the left, and connectives to the right.
        pieces: list[_Piece] = [(args[0], level - term.is_formula)]
        for arg in args[1:]:
            if term.op == SUM and arg.op == NEGATION and arg not in self.lets:
                pieces += [" - ", (arg.args[0], level - 1)]
            else:
                pieces += [sign, (arg, level - 1)]
        return pieces
