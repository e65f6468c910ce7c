"""The answer to a statement."""

from __future__ import annotations

import html
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

from fracalg.errors import CertificateError
from fracalg.kernel.certificate import Theorem, check
from fracalg.terms.graph import Term
from fracalg.terms.integers import integer_to_text
from fracalg.terms.printing import abbreviate, to_text
from fracalg.terms.statement import Statement

if TYPE_CHECKING:
    from fracalg.prover.counterexample import Counterexample
    from fracalg.prover.steps import Steps

PROVED, REFUTED, VACUOUS, UNKNOWN = "proved", "refuted", "vacuous", "unknown"

_WIDTH = 200


@dataclass(frozen=True, repr=False)
class Result:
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

    @property
    def name(self) -> str:
        return self.statement.name

    def __bool__(self) -> bool:
        return self.verdict == PROVED

    def rechecked(self) -> Result:
        """This result, with its certificate or counterexample checked here. Raises CertificateError."""
        if self.verdict == REFUTED and not (
            self.counterexample is not None and self.counterexample.refutes(self.statement)
        ):
            raise CertificateError("the counterexample is not one to this statement")
        if self.verdict != PROVED:
            return self
        theorem = check(self.certificate or {})[-1]
        if str(theorem.statement) != str(_as_read_back(self.statement)):
            raise CertificateError("the certificate is not a proof of this statement")
        return replace(self, excluded_characteristics=theorem.excluded_characteristics)

    def steps(self, size: int = 3000, timeout: float | None = 60) -> Steps:
        """A checked explanation of a proved result; past `size` symbols or the timeout, an outline."""
        from fracalg.prover.steps.explanation import explain

        return explain(self, size, timeout)

    def lines(self) -> list[str]:
        """The report, without its heading."""
        lines = self.reason.splitlines()
        if self.conditions:
            lines.append("provided " + ", ".join(f"{abbreviate(c, _WIDTH)} != 0" for c in self.conditions))
        if self.excluded_characteristics:
            lines.append(f"except in characteristic {_numbers(self.excluded_characteristics)}")
        if self.unproved_characteristics:
            lines.append(f"the budget ran out on characteristic {_numbers(self.unproved_characteristics)}")
        if self.counterexample is not None:
            lines += self.counterexample.lines()
        if self.difference is not None:
            lines.append(f"left - right = {abbreviate(self.difference, _WIDTH)}")
        lines += [f"in conflict: {self._hypothesis(place)}" for place in self.conflict]
        return lines + [f"not used: {self._hypothesis(place)}" for place in self.unused_hypotheses]

    def _hypothesis(self, place: int) -> str:
        label = self.statement.labels[place] or place + 1
        return f"hypothesis {label}, {abbreviate(self.statement.hypotheses[place])}"

    def __str__(self) -> str:
        return "\n  ".join([f"{self.name}: {self.verdict}", *self.lines()])

    __repr__ = __str__

    def _repr_html_(self) -> str:
        items = "".join(f"<li>{html.escape(line)}</li>" for line in self.lines())
        goal = html.escape(abbreviate(self.statement.goal, _WIDTH))
        return f"<p><strong>{html.escape(self.verdict)}</strong>: <code>{goal}</code></p><ul>{items}</ul>"

    def to_json(self) -> dict[str, Any]:
        found = self.counterexample
        return {
            "name": self.name,
            "verdict": self.verdict,
            "conditions": [to_text(condition) for condition in self.conditions],
            "excluded_characteristics": list(self.excluded_characteristics),
            "counterexample": None if found is None else found.to_json(),
            "seconds": round(self.seconds, 6),
            "details": self.lines(),
        }


def proved(theorem: Theorem, certificate: dict[str, Any], explain: bool = True) -> Result:
    """The only way to the verdict "proved": from the kernel's theorem."""
    statement = theorem.statement
    unused = set(range(len(statement.hypotheses))).difference(theorem.used_hypotheses) if explain else ()
    return Result(
        statement,
        PROVED,
        "no values satisfy the hypotheses" if theorem.vacuous else "",
        excluded_characteristics=theorem.excluded_characteristics,
        certificate=certificate,
        unused_hypotheses=tuple(sorted(unused)),
    )


def _as_read_back(statement: Statement) -> Statement:
    from fracalg.terms.theorem_file import parse_theorems

    return parse_theorems(str(statement))[-1]


def _numbers(primes: tuple[int, ...]) -> str:
    return ", ".join(map(integer_to_text, primes))
