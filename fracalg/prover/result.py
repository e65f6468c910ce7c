"""The answer to a statement."""

from __future__ import annotations

import html
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from fracalg import _clock, _upward
from fracalg.errors import CertificateError
from fracalg.kernel.certificate import check, check_proof
from fracalg.prover.certificates import certificate_of
from fracalg.terms.graph import Term
from fracalg.terms.integers import integer_to_text
from fracalg.terms.printing import abbreviate
from fracalg.terms.statement import Statement
from fracalg.terms.theorem_file import parse_theorems

if TYPE_CHECKING:
    from fracalg.prover.counterexample import Counterexample
    from fracalg.prover.steps import Steps

PROVED, REFUTED, VACUOUS, UNKNOWN = "proved", "refuted", "vacuous", "unknown"

MAY_BE_VACUOUS = "whether any values satisfy the hypotheses was not decided"
_WIDTH = 200


class BaseResult:
    """What the results of statements, curves and formulas share. Each is true only when proved."""

    if TYPE_CHECKING:

        @property
        def name(self) -> str: ...

    verdict: str
    conditions: Sequence[Term | str]
    excluded_characteristics: tuple[int, ...]
    counterexample: Any
    certificate: dict[str, Any] | None
    seconds: float

    def __bool__(self) -> bool:
        return self.verdict == PROVED

    def lines(self) -> list[str]:
        """The report, without its heading."""
        raise NotImplementedError

    def _exceptions(self) -> list[str]:
        primes = self.excluded_characteristics
        return [f"except in characteristic {listed(primes)}"] if primes else []

    def __str__(self) -> str:
        return "\n  ".join([f"{self.name}: {self.verdict}", *self.lines()])

    __repr__ = __str__

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(str(self))}</pre>"

    def to_json(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "verdict": self.verdict,
            "conditions": list(map(str, self.conditions)),
            "excluded_characteristics": list(self.excluded_characteristics),
            "counterexample": None if self.counterexample is None else self.counterexample.to_json(),
            "seconds": round(self.seconds, 6),
        }


@dataclass(frozen=True, repr=False)
class Result(BaseResult):
    """True only when proved. Hypotheses are given by their places in `statement.hypotheses`."""

    statement: Statement
    verdict: str
    reason: str = ""
    conditions: tuple[Term, ...] = ()
    excluded_characteristics: tuple[int, ...] = ()
    unproved_characteristics: tuple[int, ...] = ()
    counterexample: Counterexample | None = None
    difference: Term | None = None
    certificate: dict[str, Any] | None = field(default=None, hash=False)
    unused_hypotheses: tuple[int, ...] = ()
    conflict: tuple[int, ...] = ()
    seconds: float = field(default=0.0, compare=False)
    assumptions: tuple[str, ...] = ()  # what is trusted of a traced function
    reproduction: str = ""  # a call on which a traced function fails

    @property
    def name(self) -> str:
        return self.statement.name

    def rechecked(self) -> Result:
        """This result, with its certificate or counterexample checked here. Raises CertificateError."""
        if self.verdict == REFUTED and not (
            self.counterexample is not None and self.counterexample.refutes(self.statement)
        ):
            raise CertificateError("the counterexample is not one to this statement")
        if self.verdict != PROVED:
            return self
        theorem = check(self.certificate or {})[-1]
        if str(theorem.statement) != str(parse_theorems(str(self.statement))[-1]):
            raise CertificateError("the certificate is not a proof of this statement")
        return replace(self, excluded_characteristics=theorem.excluded_characteristics)

    def steps(self, size: int = 3000, timeout: float | None = 60) -> Steps:
        """A checked explanation of a proved result; past `size` symbols or the timeout, an outline."""
        explained: Steps = _upward.explain(self, size, timeout)
        return explained

    def lines(self) -> list[str]:
        """The report, without its heading."""
        lines = [f"over {self.statement.over}"] * bool(self.statement.order) + self.reason.splitlines()
        lines += [f"assuming {assumption}" for assumption in self.assumptions]
        if self.conditions:
            lines.append("provided " + ", ".join(f"{abbreviate(c, _WIDTH)} != 0" for c in self.conditions))
        lines += self._exceptions()
        if self.unproved_characteristics:
            lines.append(f"the budget ran out on characteristic {listed(self.unproved_characteristics)}")
        if self.counterexample is not None:
            lines += self.counterexample.lines()
        lines += [f"to reproduce: {self.reproduction}"] * bool(self.reproduction)
        if self.difference is not None:
            lines.append(f"left - right = {abbreviate(self.difference, _WIDTH)}")
        lines += [f"in conflict: {self._hypothesis(place)}" for place in self.conflict]
        return lines + [f"not used: {self._hypothesis(place)}" for place in self.unused_hypotheses]

    def _hypothesis(self, place: int) -> str:
        label = self.statement.labels[place] or place + 1
        return f"hypothesis {label}, {abbreviate(self.statement.hypotheses[place])}"

    def _repr_html_(self) -> str:
        items = "".join(f"<li>{html.escape(line)}</li>" for line in self.lines())
        goal = html.escape(abbreviate(self.statement.goal, _WIDTH))
        return f"<p><strong>{html.escape(self.verdict)}</strong>: <code>{goal}</code></p><ul>{items}</ul>"

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"details": self.lines()}


def proved(statement: Statement, proof: dict[str, Any], explain: bool = True) -> Result:
    """The only way to the verdict "proved": through the kernel. Raises CertificateError."""
    _clock.enter_phase("checking the proof")
    theorem = check_proof(statement, proof)
    unused = set(range(len(statement.hypotheses))).difference(theorem.used_hypotheses) if explain else ()
    return Result(
        statement,
        PROVED,
        "no values satisfy the hypotheses" if theorem.vacuous else "",
        excluded_characteristics=theorem.excluded_characteristics,
        certificate=certificate_of(statement, proof),
        unused_hypotheses=tuple(sorted(unused)),
    )


def listed(primes: Sequence[int]) -> str:
    return ", ".join(map(integer_to_text, primes))
