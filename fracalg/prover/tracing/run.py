"""One call of a function on symbols, which follows a script of earlier decisions up to the first new one."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from types import CodeType, FrameType
from typing import Any, NoReturn

from fracalg.errors import FracalgError, InputError, OperandError
from fracalg.prover.tracing.flattening import flattened
from fracalg.terms import Term, graph
from fracalg.terms.printing import abbreviate

ZERO = graph.number(0)
UNREPEATABLE = "the function does not do the same each time that it is called with the same arguments"
BITS = "no equation modulo p describes a part of an integer's bits, which can only be a flag or a mask"
# Among the lines that a call has run, these stand for a function's answer.
ANSWERS = {False: -1, True: -2}

Trust = Mapping[Callable[..., Any], str]


@dataclass(frozen=True)
class Step:
    """A decision: the `fact` that holds from here on, and the same in the function's own names.

    A division decides whether its divisor is zero, and has the `quotient` that it computes if not.
    A test that no equation describes, such as x < y, is a choice: both answers count as possible for all
    inputs. Its fact speaks of a new variable, and it has a text for `otherwise`.
    """

    fact: Term
    text: str
    place: str
    quotient: Term | None = None
    stage: str = ""
    otherwise: str = ""

    def opposite(self) -> Step:
        if self.is_choice:
            return replace(self, fact=graph.opposite(self.fact), text=self.otherwise, otherwise=self.text)
        old, new = (" = ", " != ") if self.fact.op == graph.EQUAL else (" != ", " = ")
        return replace(self, fact=graph.opposite(self.fact), text=self.text.replace(old, new))

    @property
    def is_choice(self) -> bool:
        return bool(self.otherwise)

    @property
    def is_shown(self) -> bool:
        """That a divisor is non-zero goes without saying, once its quotient is written."""
        return self.quotient is None or self.fact.op == graph.EQUAL


class Stop(BaseException):
    """Unwinds the function. Catching it changes nothing, because `Run.ending` is already set."""


class NeedsIntegersError(OperandError):
    """The function does what only integers can, so it must be traced again on integers modulo p."""


class Traced:
    """What a run needs to know of its symbols."""

    __slots__ = ("_run", "_term")
    _run: Run
    _term: Term


def is_symbol(value: object) -> bool:
    return issubclass(type(value), Traced)


@dataclass
class Reading:
    """How a function is understood, in all its runs."""

    trust: Trust = field(default_factory=dict)
    on_integers: bool = False  # or on elements of a field
    keeps_terms: bool = False  # a value that a test has fixed does not become a plain number
    relates_choices: bool = False  # choices on two residues agree if these are equal or opposite
    has_unreduced_results: bool = False
    has_decimals: bool = False
    names_the_prime: bool = False  # as code on integers does, which may have left out its only % p
    reduces_constants: bool = False  # as in x == -1, which an element of GF(p) itself would not
    pair_field: Any = None  # that of the coordinates, if each is given as two values
    on_tuples: bool = False  # or on elements of that field
    timeouts: int = 0  # of searches for inputs
    tested: dict[object, type] = field(
        default_factory=dict
    )  # uses of trusted functions, with their results' types

    def __post_init__(self) -> None:
        if not isinstance(self.trust, Mapping) or not all(
            callable(function) and meaning == "inverse" for function, meaning in self.trust.items()
        ):
            raise InputError('trust takes a mapping from functions to "inverse", as in {inv: "inverse"}')

    def assumptions(self) -> list[str]:
        lines = ["the arguments are integers in range(p)"]
        lines += ["the result is read modulo p; it may lie outside range(p)"] * self.has_unreduced_results
        lines += [f"{name_of(function)} gives the inverse modulo p" for function in self.trust]
        if not self.on_integers:
            lines = ["the arguments are elements of the field, not integers"] * self.names_the_prime
        lines += ["an element takes -1 or a fraction for its residue modulo p"] * self.reduces_constants
        if self.pair_field:
            lines += [
                f"a coordinate is {'a tuple of two values' if self.on_tuples else 'an element of the field'}"
            ]
        return lines + ["arithmetic with a Decimal does not round"] * self.has_decimals


@dataclass
class Call:
    """What the guard needs to make one call again on numbers. Points are tuples of terms."""

    function: Callable[..., Any]
    args: tuple[Any, ...]
    kwargs: dict[str, Any]
    lines: list[tuple[CodeType, int]] = field(default_factory=list)
    result: Any = None
    error: type[BaseException] | None = None
    computed: list[Term] = field(default_factory=list)  # products and powers, which can be too large to try
    packages: set[str] = field(default_factory=set)  # of constants that do not go with every type of number
    needs_own_field: bool = False  # a curve's own sum was called, whose field may not hold a sample
    aliases: dict[int, tuple[object, str]] = field(default_factory=dict)  # what a point is, by its id


class Run:
    """The decisions of one call.

    `ending` is why the call was stopped: the first comparison past the script, an error, or "" for a case
    that another path covers. A division past the script is added to `steps` with its divisor non-zero, and
    the call goes on. A `doubt` is an error that counts unless the function goes on to fail anyway.
    """

    def __init__(
        self,
        script: Sequence[Step],
        given: Iterable[Term],
        characteristic: int,
        reading: Reading | None = None,
    ) -> None:
        self.characteristic = characteristic
        self.reading = reading or Reading()
        self.ending: Step | FracalgError | str | None = None
        self.doubt: FracalgError | None = None
        self.finished = self.is_in_call = False
        self.stage = ""  # tells apart several calls of one function, for the reader
        self.quotients: list[Term] = []
        self.compared: set[frozenset[Term]] = set()
        self.zero_divisions: list[tuple[Exception, Term]] = []
        self.steps = list(script)
        self.unplayed = list(reversed(script))
        self.calls: list[Call] = []
        self.computed: list[Term] = []
        self.seen: list[object] = []  # the plain values that the function looked at
        self.places: set[tuple[str, int, int]] = set()  # the instructions that were watched
        self.iterators: list[object] = []  # those that it drew from
        self.memory: dict[object, Any] = {}  # what is known of integers
        self.hidden: set[Term] = set()  # variables for integers of which only the bounds are known
        self.has_loose_text = False  # compiled code holds a str that depends on a symbol
        self.is_formatting = False  # the instruction is a text's %
        self.reserved = list(given)  # terms whose names a choice must avoid
        self._known = {sides(f): f.op == graph.EQUAL for f in self.reserved if f.op in graph.RELATIONS}
        self._choices = 0

    def equal(self, left: Term, right: Term, quotient: Term | None = None) -> bool:
        self.require_active()
        question = self.described(graph.equal(left, right))
        key = sides(question)
        if len(key) == 1:
            return True
        self.compared.add(key)
        if key not in self._known:
            self._known[key] = self.decide(question, quotient)
        return self._known[key]

    def hides(self, *terms: Term) -> bool:
        return bool(self.hidden) and not self.hidden.isdisjoint(graph.walk(terms))

    def described(self, term: Term) -> Term:
        return self.refuse(BITS) if self.hides(term) else term

    def choose(self, yes: str, no: str, *terms: Term) -> bool:
        """Branch on what no equation describes. The texts have {} for each of the terms."""
        self.require_active()
        self._choices += 1
        name, taken = f"choice{self._choices}", graph.variable_names(self.reserved)
        while name in taken:
            name += "_"
        return self.decide(graph.equal(graph.variable(name), ZERO), None, (yes, no), terms)

    def decide(
        self,
        question: Term,
        quotient: Term | None = None,
        texts: tuple[str, str] = ("{} = {}", ""),
        terms: Sequence[Term] | None = None,
    ) -> bool:
        """Branch on an equation, even if its answer is plain."""
        if not self.unplayed:
            frame = caller()
            names = _in_local_names(question.args if terms is None else terms, frame)
            text, otherwise = (text.format(*names) for text in texts)
            new = Step(question, text, place_of(frame), quotient, self.stage, otherwise)
            if quotient is None:
                self.stop(new)
            self.steps.append(new.opposite())
            return False
        step = self.unplayed.pop()
        if step.fact.args != question.args or step.quotient is not quotient:
            self.stop(InputError(f"{place_of(caller())}: {UNREPEATABLE}"))
        return step.fact.op == graph.EQUAL

    def divide(self, quotient: Term, by_zero: Callable[[], object] = lambda: 1 // 0) -> Term:
        """`by_zero` raises what this division raises on numbers."""
        divisor = graph.divisor_of(quotient)
        assert divisor is not None
        if self.equal(divisor, ZERO, quotient):
            try:
                by_zero()
            except (ZeroDivisionError, ValueError) as error:
                self.zero_divisions.append((error, quotient))
                raise
        self.quotients.append(quotient)
        return quotient

    def require_active(self) -> None:
        if self.finished:
            raise InputError(f"{place_of(caller())}: a symbol was kept from an earlier call of the function")
        if self.ending is not None:
            raise Stop

    def refuse(self, reason: str, needs_integers: bool = False) -> NoReturn:
        """Stop at an operation that is not understood."""
        self.require_active()
        self.stop(self._error(reason, needs_integers))

    def suspect(self, reason: str, needs_integers: bool = False) -> None:
        """Go on after an operation that is not understood: it may only be making an error's message."""
        self.doubt = self.doubt or self._error(reason, needs_integers)

    def _error(self, reason: str, needs_integers: bool) -> OperandError:
        helps = needs_integers and self.characteristic and not self.reading.on_integers
        return (NeedsIntegersError if helps else OperandError)(f"{place_of(caller())}: {reason}")

    def stop(self, ending: Step | FracalgError | str) -> NoReturn:
        self.ending = ending if self.ending is None else self.ending
        raise Stop


def sides(relation: Term) -> frozenset[Term]:
    """The same for a = b, b != a and a - b = 0."""
    pair = set(relation.args)
    if len(pair) == 2 and ZERO in pair:
        (other,) = pair - {ZERO}
        if other.op == graph.SUM and len(other.args) == 2 and other.args[1].op == graph.NEGATION:
            return frozenset((other.args[0], other.args[1].args[0]))
    return frozenset(pair)


def name_of(function: object) -> str:
    name = getattr(function, "__name__", None)
    return name if isinstance(name, str) and name.isidentifier() else "function"


_OWN_ADDITIONS = "fracalg.curves.models"
_HOMES = {
    "fracalg": os.path.dirname(os.path.dirname(os.path.dirname(__file__))),
    **dict.fromkeys(sys.stdlib_module_names, os.path.dirname(os.__file__)),
}


def library_of(namespace: dict[str, Any]) -> str:
    """For the globals of fracalg or of the standard library, the package's name. For the user's, ""."""
    if "_tuple_new" in namespace and not namespace["__builtins__"]:  # the constructor of a named tuple
        return "collections"
    package = str(namespace.get("__name__")).partition(".")[0]
    if package == "typing_extensions":  # it replaces parts of typing
        return "typing"
    home = _HOMES.get(package)
    return package if home and str(namespace.get("__file__", home)).startswith(home) else ""


def is_users(frame: FrameType) -> bool:
    return not library_of(frame.f_globals)


def caller() -> FrameType:
    """The innermost frame of the function that is being traced, which may be a curve's own addition."""
    frame = sys._getframe(1)
    while frame.f_back and not (is_users(frame) or frame.f_globals["__name__"].startswith(_OWN_ADDITIONS)):
        frame = frame.f_back
    return frame


def place_of(frame: FrameType, line: int | None = None) -> str:
    return f"{os.path.basename(frame.f_code.co_filename)}, line {line or frame.f_lineno}"


def _in_local_names(terms: Sequence[Term], frame: FrameType) -> list[str]:
    names = {
        value._term: graph.variable(name)
        for name, value in reversed(list(frame.f_locals.items()))
        if issubclass(type(value), Traced) and value._term.op != graph.NUMBER
    }
    named: dict[Term, Term] = {}
    for term in graph.walk(terms, lambda term: term not in names):
        named[term] = names.get(term) or graph.node(
            term.op, tuple(named[arg] for arg in term.args), term.value
        )
    return [abbreviate(side, 50) for side in flattened([named[term] for term in terms])]
