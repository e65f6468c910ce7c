"""A statement: hypotheses and a goal, over a kind of structure."""

from __future__ import annotations

import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any

from fracalg import limits
from fracalg.errors import InputError, OperandError
from fracalg.terms import constants, graph
from fracalg.terms.graph import Term
from fracalg.terms.integers import as_power, integer_from_text, integer_to_text, is_prime
from fracalg.terms.links import Goal, Reasons, Using, links_of
from fracalg.terms.parser import Parser, parse_expression
from fracalg.terms.printing import abbreviate, to_text
from fracalg.terms.tokens import is_name

STRUCTURES = ("field", "ring", "semiring", "monoid")
_FINITE_FIELD = re.compile(r"\s*GF\s*\((.*)\)\s*", re.IGNORECASE | re.DOTALL)

# A shared subterm of more nodes than this is printed once, with `let`.
_LARGEST_REPEATED = 12


@dataclass(frozen=True)
class Use:
    """An earlier theorem at given arguments. Links cite it by its label."""

    label: str
    arguments: tuple[tuple[str, Term], ...]
    # Comparing or printing it would visit a shared lemma once for each path to it.
    lemma: Statement = field(compare=False, repr=False)


@dataclass(frozen=True)
class Statement:
    """The goal holds wherever the hypotheses hold and every written divisor is non-zero.

    `over` is one of STRUCTURES, a prime for every field of that characteristic, or text such as "GF(7)".
    `definitions` are the names given by `let`; their divisors count as written even if unused.
    `labels` is empty, or has a name or None for each hypothesis.
    `uses` and `using` say how to prove it, and are no part of its meaning or its text. `using` is
    empty, or has for each link None or the places, among hypotheses and then uses, of its reasons.
    """

    goal: Term
    hypotheses: tuple[Term, ...] = ()
    over: str | int = "field"
    name: str = "goal"
    definitions: tuple[tuple[str, Term], ...] = ()
    labels: tuple[str | None, ...] = ()
    uses: tuple[Use, ...] = ()
    using: Using = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "over", read_over(self.over))
        object.__setattr__(self, "hypotheses", tuple(self.hypotheses))
        object.__setattr__(self, "definitions", tuple(self.definitions))
        object.__setattr__(self, "labels", tuple(self.labels) or (None,) * len(self.hypotheses))
        self._check_names()
        self._check_operators()
        self._check_reasons()

    @property
    def roots(self) -> list[Term]:
        return [*(term for _, term in self.definitions), *self.hypotheses, self.goal]

    @cached_property
    def subterms(self) -> list[Term]:
        return graph.walk(self.roots)

    @cached_property
    def size(self) -> int:
        """The work of one pass over it. A repeated argument counts each time, a long number as several."""
        bits = sum(term.value.bit_length() for term in self.subterms if term.op == graph.NUMBER)
        return len(self.roots) + sum(1 + len(term.args) for term in self.subterms) + (bits >> 9)

    @property
    def variables(self) -> list[str]:
        return [term.value for term in self.subterms if term.op == graph.VARIABLE]

    @property
    def functions(self) -> list[str]:
        return list(dict.fromkeys(term.value for term in self.subterms if term.op == graph.CALL))

    @cached_property
    def terms_by_name(self) -> dict[str, Term]:
        """The variables and the definitions."""
        return {name: graph.variable(name) for name in self.variables} | dict(self.definitions)

    @property
    def links(self) -> tuple[Term, ...]:
        return links_of(self.goal)

    @property
    def lemmas(self) -> list[Statement]:
        """The theorems that it uses, also through others. Each comes after those that it uses."""
        found: dict[int, Statement] = {}
        stack = [(use.lemma, False) for use in reversed(self.uses)]
        while stack:
            lemma, ready = stack.pop()
            if ready:
                found[id(lemma)] = lemma
            elif id(lemma) not in found:
                stack += [(lemma, True), *((use.lemma, False) for use in reversed(lemma.uses))]
        return list(found.values())

    @property
    def outer_definitions(self) -> list[Term]:
        """The defined terms that no other term holds. Only these keep their order in the text."""
        held = {arg for term in self.subterms for arg in term.args} if self.definitions else set()
        return [term for _, term in self.definitions if term not in held]

    def unused_names(self, stem: str) -> Iterator[str]:
        """The stem with 1, 2, ..., without the names that mean something here."""
        taken = {*self.terms_by_name, *self.functions}
        return (name for number in itertools.count(1) if (name := f"{stem}{number}") not in taken)

    def plain(self) -> Statement:
        """The same claim, without the directions for its proof."""
        return replace(self, uses=(), using=()) if self.uses or self.using else self

    def at(self, arguments: Mapping[str, Term]) -> dict[Term, Term]:
        """What each subterm becomes when variables are replaced, all at once."""
        instances = {graph.variable(name): term for name, term in arguments.items()}
        for term in self.subterms:
            if term not in instances:
                instances[term] = graph.node(term.op, tuple(instances[arg] for arg in term.args), term.value)
        return instances

    @property
    def divisors(self) -> list[Term]:
        """The written divisors, inner ones first."""
        return list(dict.fromkeys(filter(None, map(graph.divisor_of, self.subterms))))

    @property
    def characteristic(self) -> int:
        """That of the fields that the statement is over, or 0."""
        return characteristic_of(self.over)

    @property
    def order(self) -> int:
        """The size of the one finite field that the statement is over, or 0."""
        return order_of(self.over)

    def __str__(self) -> str:
        """The theorem in .frac text, which reads back as the same goal, hypotheses and divisors."""
        over = integer_to_text(self.over) if isinstance(self.over, int) else self.over
        lines = [f"theorem {self.name}", f"  over {over}"]
        lines += [f"  function {name}" for name in self.functions]
        names = self.shared_names()
        lines += [f"  let {name} = {to_text(term, names)}" for term, name in names.items()]
        for label, hypothesis in zip(self.labels, self.hypotheses, strict=True):
            lines.append(f"  assume {f'{label}: ' if label else ''}{to_text(hypothesis, names)}")
        return "\n".join([*lines, f"  show {to_text(self.goal, names)}"])

    def shared_names(self) -> dict[Term, str]:
        """Names for the definitions and for large shared subterms, inner ones first."""
        outer = set(self.outer_definitions)
        given = {term: name for name, term in reversed(self.definitions) if term.args or term in outer}
        fresh = self.unused_names("t")
        uses = Counter(arg for term in self.subterms for arg in term.args)
        names: dict[Term, str] = {}
        sizes: dict[Term, int] = {}
        for term in self.subterms:
            sizes[term] = 1 + sum(sizes[arg] for arg in term.args)
            if term in given or (uses[term] > 1 and sizes[term] > _LARGEST_REPEATED and not term.is_formula):
                names[term] = given.get(term) or next(fresh)
                sizes[term] = 1
        return names

    def __reduce__(self) -> tuple[Any, ...]:
        # With the lemmas first, pickle meets each before its users, and so never goes deep.
        plain = {"lemmas": self.lemmas, **{part.name: getattr(self, part.name) for part in fields(self)}}
        del plain["goal"], plain["hypotheses"]
        plain["definitions"] = [name for name, _ in self.definitions]
        return statement_from_rows, (*graph.to_rows(self.roots), plain)

    def _check_names(self) -> None:
        if (
            not (isinstance(self.name, str) and self.name.isprintable() and self.name.strip())
            or "#" in self.name
        ):
            raise InputError(f"{self.name!r} cannot name a theorem: use one line without #")
        if len(self.labels) != len(self.hypotheses):
            raise InputError("a statement needs one label, or None, for each hypothesis")
        symbols = [*self.variables, *self.functions, *(name for name, _ in self.definitions)]
        for names in (symbols, [label for label in self.labels if label is not None]):
            for name, count in Counter(names).items():
                if not (isinstance(name, str) and is_name(name)):
                    raise InputError(
                        f"{name!r} is not a name: start with a letter, then use letters, digits and _"
                    )
                if count > 1:
                    raise InputError(f"the name {name} is used for two things")

    def _check_reasons(self) -> None:
        count = len(self.hypotheses) + len(self.uses)
        places = (place for reasons in self.using for place in reasons or ())
        if len(self.using) not in (0, len(self.links)) or not all(0 <= place < count for place in places):
            raise InputError("`using` needs, for each link, None or places of hypotheses and uses")

    def _check_operators(self) -> None:
        if not all(term.is_formula for term in (self.goal, *self.hypotheses)):
            raise InputError("a goal or a hypothesis must compare expressions with = or !=")
        if any(term.is_formula for _, term in self.definitions):
            raise InputError("let names an expression, not a comparison")
        arities: dict[str, int] = {}
        for term in self.subterms:
            joins_formulas = term.op in (graph.AND, graph.OR)
            for arg in term.args:
                if (arg.op in graph.FORMULAS) != joins_formulas:
                    raise InputError(f"{abbreviate(term)} mixes expressions and comparisons")
            if term.op == graph.CALL and (
                not term.args or arities.setdefault(term.value, len(term.args)) != len(term.args)
            ):
                raise InputError(f"{term.value} needs the same number of arguments, at least one, everywhere")
            if lacking := missing_operation(term, self.over):
                raise InputError(f"a {self.over} has no {lacking}, which {abbreviate(term)} uses")


def missing_operation(term: Term, over: str | int) -> str | None:
    """What this node uses and the structure lacks."""
    if over not in STRUCTURES[1:]:
        return None
    if graph.divisor_of(term):
        return "division"
    if over != "ring" and term.op == graph.NEGATION:
        return "subtraction"
    if over == "monoid" and term.op == graph.SUM:
        return "addition"
    if over == "monoid" and term.op == graph.NUMBER and term.value != 1:
        return "number other than 1"
    return None


def carries_over(source: str | int, target: str | int) -> bool:
    """Whether every structure of the kind `target` is one of the kind `source`, a monoid by its product."""
    if source not in STRUCTURES:
        return source in (target, characteristic_of(target))
    return target not in STRUCTURES or STRUCTURES.index(target) <= STRUCTURES.index(source)


def order_of(over: str | int) -> int:
    """q for the text GF(q) that `read_over` gives, and else 0."""
    return integer_from_text(over[3:-1]) if isinstance(over, str) and over.startswith("GF(") else 0


def characteristic_of(over: str | int) -> int:
    if order := order_of(over):
        return as_power(order)[0]
    return over if isinstance(over, int) else 0


def statement_from_rows(rows: list[graph.Row], roots: list[int], plain: dict[str, Any]) -> Statement:
    terms = graph.from_rows(rows)
    found, names = [terms[index] for index in roots], plain["definitions"]
    definitions = tuple(zip(names, found, strict=False))
    parts = {key: value for key, value in plain.items() if key != "lemmas"}
    parts["definitions"] = definitions
    return Statement(found[-1], tuple(found[len(names) : -1]), **parts)


def read_over(over: object) -> str | int:
    """One of STRUCTURES, a prime, or the text GF(q). A number may be written as text such as 2^255 - 19."""
    wanted = f"over must be {', '.join(STRUCTURES)} or a prime, or a field GF(p)"
    finite = None
    if isinstance(over, str):
        if over.strip().lower() in STRUCTURES:
            return over.strip().lower()
        finite = _FINITE_FIELD.fullmatch(over)
        try:
            size = constants.integer_value(
                parse_expression(finite[1] if finite else over), "a characteristic"
            )
        except InputError:
            raise InputError(f"{wanted}, not {over.strip()[:60]!r}") from None
    elif hasattr(over, "__index__"):
        size = int(over.__index__())
    elif size := _size_of(over):
        return read_over(f"GF({integer_to_text(size)})")
    else:
        raise OperandError(f"{wanted}, not {over!r}")
    limits.require("exponent_bits", size.bit_length(), "a characteristic")
    if not is_prime(as_power(size)[0] if finite else size):
        raise InputError(
            f"{wanted}, and {integer_to_text(size)} is not prime{' or a power of one' * bool(finite)}"
        )
    return f"GF({integer_to_text(size)})" if finite else size


def _size_of(domain: Any) -> int:
    """For GF(p) and the towers of extensions over it, which lie in a higher layer; 0 for all else."""
    degree = 1
    while isinstance(getattr(domain, "degree", None), int):
        if not hasattr(domain, "base"):
            return int(getattr(domain, "characteristic", 0) ** degree)
        degree, domain = degree * domain.degree, domain.base
    return 0


def parse_statement(
    goal: str,
    assume: str | Iterable[str] | Mapping[str, str] = (),
    over: str | int = "field",
    *,
    functions: Iterable[str] = (),
    name: str = "goal",
) -> Statement:
    """A statement from the texts of its parts. A mapping gives the hypotheses names."""
    parser = Parser(functions=[functions] if isinstance(functions, str) else functions)
    hypotheses, labels = read_hypotheses(parser, assume)
    shown = Goal(parser, goal)
    parser.finish()
    statement = Statement(shown.formula, hypotheses, over, name, labels=labels)
    using = shown.using(Reasons(statement.labels))
    return replace(statement, using=using) if using else statement


def read_hypotheses(
    parser: Parser, assume: str | Iterable[str] | Mapping[str, str]
) -> tuple[tuple[Term, ...], tuple[str, ...]]:
    """The formulas, and their names if they have any."""
    if not isinstance(assume, Iterable):
        raise OperandError(f"assume takes a list of texts, not {type(assume).__name__}")
    labels = tuple(assume) if isinstance(assume, Mapping) else ()
    texts = (
        [assume] if isinstance(assume, str) else assume.values() if isinstance(assume, Mapping) else assume
    )
    hypotheses = []
    for index, text in enumerate(texts, 1):
        parser.source = f"hypothesis {index}"
        hypotheses.append(parser.formula(text))
    parser.source = None
    return tuple(hypotheses), labels
