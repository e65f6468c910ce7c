"""One call of a function on symbols, which follows a script of earlier decisions up to the first new one."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from types import FrameType
from typing import NoReturn

from fracalg.errors import FracalgError, InputError, OperandError
from fracalg.prover.tracing.flattening import flattened
from fracalg.terms import Term, graph
from fracalg.terms.printing import abbreviate

ZERO = graph.number(0)
_OUR_PACKAGES = (
    "fracalg.prover.tracing",
    "fracalg.terms",
    "fracalg.rings",
    "fracalg.fractions",
    "fracalg.curves.quadratic",
)
UNREPEATABLE = "the function does not do the same each time that it is called with the same arguments"


@dataclass(frozen=True)
class Step:
    """A decision: the `fact` that holds from here on, and the same in the function's own names.

    A division decides whether its divisor is zero, and has the `quotient` that it computes if not.
    """

    fact: Term
    text: str
    place: str
    quotient: Term | None = None
    stage: str = ""

    def opposite(self) -> Step:
        old, new = (" = ", " != ") if self.fact.op == graph.EQUAL else (" != ", " = ")
        return replace(self, fact=graph.opposite(self.fact), text=self.text.replace(old, new))

    @property
    def is_shown(self) -> bool:
        """That a divisor is non-zero goes without saying, once its quotient is written."""
        return self.quotient is None or self.fact.op == graph.EQUAL


class Stop(BaseException):
    """Unwinds the function. Catching it changes nothing, because `Run.ending` is already set."""


class Traced:
    """What a run needs to know of its symbols."""

    __slots__ = ("_term",)
    _term: Term


@dataclass
class Style:
    """Where a function treats its values as integers modulo p, and where as elements of a field."""

    integer_use: str | None = None
    field_use: str | None = None

    def require_one(self) -> None:
        if self.integer_use and self.field_use:
            raise OperandError(
                f"{self.field_use}, since the function computes on integers modulo p ({self.integer_use})"
            )


class Run:
    """The decisions of one call.

    `ending` is why the call was stopped: the first comparison past the script, or an error. A division past
    the script is added to `steps` with its divisor non-zero, and the call goes on.
    """

    def __init__(
        self, script: Sequence[Step], given: Iterable[Term], characteristic: int, style: Style | None = None
    ) -> None:
        self.characteristic = characteristic
        self.ending: Step | FracalgError | None = None
        self.finished = False
        self.stage = ""  # tells apart several calls of one function, for the reader
        self.quotients: list[Term] = []
        self.compared: set[frozenset[Term]] = set()
        self.zero_divisions: list[tuple[Exception, Term]] = []
        self.style = style or Style()
        self.steps = list(script)
        self.unplayed = list(reversed(script))
        self._known = {sides(fact): fact.op == graph.EQUAL for fact in given if fact.op in graph.RELATIONS}

    def equal(self, left: Term, right: Term, quotient: Term | None = None) -> bool:
        self.require_active()
        question = graph.equal(left, right)
        key = sides(question)
        if len(key) == 1:
            return True
        self.compared.add(key)
        if key not in self._known:
            self._known[key] = self.decide(question, quotient)
        return self._known[key]

    def decide(self, question: Term, quotient: Term | None = None) -> bool:
        """Branch on an equation, even if its answer is plain."""
        if not self.unplayed:
            frame = caller()
            new = Step(question, _in_local_names(question, frame), place_of(frame), quotient, self.stage)
            if quotient is None:
                self.stop(new)
            self.steps.append(new.opposite())
            return False
        step = self.unplayed.pop()
        if step.fact.args != question.args or step.quotient is not quotient:
            self.stop(InputError(f"{place_of(caller())}: {UNREPEATABLE}"))
        return step.fact.op == graph.EQUAL

    def divide(self, quotient: Term, error: type[Exception] = ZeroDivisionError) -> Term:
        divisor = graph.divisor_of(quotient)
        assert divisor is not None
        if self.equal(divisor, ZERO, quotient):
            self.zero_divisions.append((error("division by zero"), quotient))
            raise self.zero_divisions[-1][0]
        self.quotients.append(quotient)
        return quotient

    def require_active(self) -> None:
        if self.finished:
            raise InputError(f"{place_of(caller())}: a symbol was kept from an earlier call of the function")
        if self.ending is not None:
            raise Stop

    def refuse(self, reason: str) -> NoReturn:
        """Stop at an operation that has no meaning for an element of an unknown field."""
        self.require_active()
        self.stop(OperandError(f"{place_of(caller())}: {reason}"))

    def stop(self, ending: Step | FracalgError) -> NoReturn:
        self.ending = self.ending or ending
        raise Stop


def sides(relation: Term) -> frozenset[Term]:
    """The same for a = b, b != a and a - b = 0."""
    pair = set(relation.args)
    if len(pair) == 2 and ZERO in pair:
        (other,) = pair - {ZERO}
        if other.op == graph.SUM and len(other.args) == 2 and other.args[1].op == graph.NEGATION:
            return frozenset((other.args[0], other.args[1].args[0]))
    return frozenset(pair)


def module_of(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__"))


def is_ours(frame: FrameType) -> bool:
    return module_of(frame).startswith(_OUR_PACKAGES)


def is_users(frame: FrameType) -> bool:
    return not (is_ours(frame) or module_of(frame).partition(".")[0] in sys.stdlib_module_names)


def caller() -> FrameType:
    """The innermost frame of the function that is being traced."""
    frame = sys._getframe(1)
    while not is_users(frame) and frame.f_back:
        frame = frame.f_back
    return frame


def place_of(frame: FrameType, line: int | None = None) -> str:
    return f"{os.path.basename(frame.f_code.co_filename)}, line {line or frame.f_lineno}"


def _in_local_names(relation: Term, frame: FrameType) -> str:
    names = {
        value._term: graph.variable(name)
        for name, value in reversed(list(frame.f_locals.items()))
        if isinstance(value, Traced) and value._term.op != graph.NUMBER
    }
    named: dict[Term, Term] = {}
    for term in graph.walk(relation.args, lambda term: term not in names):
        named[term] = names.get(term) or graph.node(
            term.op, tuple(named[arg] for arg in term.args), term.value
        )
    return " = ".join(abbreviate(side, 50) for side in flattened([named[side] for side in relation.args]))
