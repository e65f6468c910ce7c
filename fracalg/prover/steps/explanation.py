"""Chooses how to explain each link of a proved goal, and has the kernel check every line."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from fracalg import _clock
from fracalg._workers.timed import run_within
from fracalg.errors import InputError, LimitError, TimeLimitError, WorkerError
from fracalg.kernel.links import Links
from fracalg.prover.certificates import join
from fracalg.prover.decide import decide
from fracalg.prover.links import link_reasons, reason_names, with_goal
from fracalg.prover.result import Result
from fracalg.prover.steps import methods
from fracalg.prover.steps.derivation import Derivation
from fracalg.prover.steps.lines import Room, Step, Steps, TooLongError, remark
from fracalg.prover.steps.methods import Calculation, Premise
from fracalg.prover.steps.paths import Hop, Rewriter, tidied
from fracalg.terms import graph
from fracalg.terms.integers import integer_to_text
from fracalg.terms.links import links_of
from fracalg.terms.printing import abbreviate
from fracalg.terms.statement import Statement

_MOST_LISTED = 20
_PHASE = "writing the steps"


class _UncheckedError(Exception):
    """A line was not proved, so it may not be shown."""


def explain(result: Result, size: int, timeout: float | None) -> Steps:
    if not result or result.certificate is None:
        raise InputError(f"only a proved result has steps, and this one is {result.verdict}")
    if not (isinstance(size, int) and size > 0):
        raise InputError(f"size must be a positive number of symbols, not {size!r}")
    try:
        return run_within(timeout, _in_full, result, result.certificate, size)
    except (TimeLimitError, WorkerError) as error:
        return _outline(result, result.certificate, str(error))


def _in_full(result: Result, certificate: dict[str, Any], size: int) -> Steps:
    _clock.enter_phase(_PHASE)
    try:
        return _Explanation(result, certificate, size).steps()
    except (_UncheckedError, ZeroDivisionError):
        return _outline(result, certificate, "no checked steps were found")
    except (TooLongError, LimitError):
        return _outline(result, certificate, f"the full steps do not fit in {size:,} symbols")


class _Explanation:
    def __init__(self, result: Result, certificate: dict[str, Any], size: int) -> None:
        self.result = result
        self.statement = result.statement
        self.proof = certificate["proofs"][-1]
        self.size = size
        self.room = Room(size)
        self.certificates = [certificate]
        self.divisions = [term for term in self.statement.subterms if graph.divisor_of(term)]
        count = len(self.statement.hypotheses)
        self.theorem_names = reason_names(self.statement, range(count, count + len(self.statement.uses)))
        self.nonzero = set(self.statement.divisors)

    def steps(self) -> Steps:
        Room(self.size).take(self.statement.goal)
        lines = _provisos(self.result, self.room)
        for number, (claim, names, proof) in enumerate(self._claims(), 1):
            if len(self.statement.links) > 1:
                lines.append(remark(f"Link {number}: ", self.room.take(claim.goal)))
            lines += self._link(claim, names, proof)
        return Steps(tuple(lines), join(self.certificates))

    def _claims(self) -> Iterator[tuple[Statement, list[str], dict[str, Any] | None]]:
        """Each link as a statement, with the names of its hypotheses and its proof if there is one."""
        statement = self.statement
        if "links" in self.proof:
            maker = Links(statement, statement.lemmas, _clock.allow)
            for (goal, places), link in zip(link_reasons(statement), self.proof["links"], strict=True):
                names = reason_names(statement, places) + ["a divisor is not 0"] * len(link["divisors"])
                is_general = "general" in link
                yield maker.claim(goal, link | {"general": []}), names, None if is_general else link["proof"]
            return
        names = reason_names(statement, range(len(statement.hypotheses)))
        if len(statement.links) == 1:
            yield statement, names, self.proof
        else:
            yield from ((with_goal(statement, goal, self.divisions), names, None) for goal in statement.links)

    def _link(self, claim: Statement, names: list[str], proof: dict[str, Any] | None) -> list[Step]:
        is_too_long = False
        for method in self._methods(claim, names) if claim.goal.op == graph.EQUAL else ():
            try:
                if (found := method(Rewriter(claim.characteristic or claim.over, self.size))) is not None:
                    return self._calculation(claim, *found)
            except TooLongError:
                is_too_long = True
            except (_UncheckedError, ZeroDivisionError):  # a substitution may make a divisor 0
                continue
        if is_too_long and not claim.hypotheses:
            raise TooLongError
        if proof is None:
            self.certificates.append(self._certificate(claim))
            proof = self.certificates[-1]["proofs"][-1]
        return Derivation(claim, names, proof).lines(self.room, self.statement.definitions)

    def _methods(self, claim: Statement, names: list[str]) -> list[Callable[[Rewriter], Calculation | None]]:
        """The ways to a calculation, the most readable first."""
        unused = () if "links" in self.proof else self.result.unused_hypotheses
        premises = [
            Premise(Room(self.size).take(part), (names[place],), (place,))
            for place, hypothesis in enumerate(claim.hypotheses)
            for part in graph.walk([hypothesis], lambda term: term.op == graph.AND)
            if part.op in graph.RELATIONS and place not in unused
        ]
        premises += self._conclusions(claim, names)
        by_laws = partial(methods.by_laws, claim.goal)
        if not premises:
            return [by_laws]
        theorems = [premise for premise in premises if premise.wording[0] in self.theorem_names]
        # A theorem that the link names comes before the laws that would also do.
        first = [partial(methods.by_substitution, claim.goal, cited) for cited in (theorems, premises)]
        first.insert(1, by_laws)
        if claim.over in ("semiring", "monoid"):
            return [*first, partial(methods.by_rewriting, claim, premises)]
        return [*first, partial(methods.by_cofactors, claim, premises, self.result.excluded_characteristics)]

    def _conclusions(self, claim: Statement, names: list[str]) -> list[Premise]:
        """What the used theorems with hypotheses give, if the link's other reasons meet those hypotheses."""
        everything = tuple(range(len(names)))
        own = [name for name in names if name.startswith("hypothesis")]
        return [
            Premise(Room(self.size).take(part), (name, f", with {', '.join(own)}" * bool(own)), everything)
            for name, instance in zip(names, claim.hypotheses, strict=True)
            if name in self.theorem_names and instance.op == graph.OR
            for part in links_of(instance.args[-1])
            if part.op == graph.EQUAL
        ]

    def _calculation(self, claim: Statement, derived: Sequence[Premise], hops: Sequence[Hop]) -> list[Step]:
        left, right = claim.goal.args
        hops = tidied(hops) or [Hop(left, left, ("each term equals itself",))]
        ends = hops[0].start, hops[-1].end
        if ends not in ((left, right), (graph.subtract(left, right), graph.ZERO)):
            raise _UncheckedError
        derived = [premise for premise in derived if any(hop.wording == premise.wording for hop in hops)]
        lines = [Step(premise.formula, premise.wording) for premise in derived]
        lines += [] if ends == (left, right) else [remark("The difference of the two sides is 0:")]
        lines += [Step(ends[0]), *(Step(hop.end, hop.wording, "=") for hop in hops)]
        room = Room(self.room.left)
        terms = [room.take(line.term) for line in lines if line.term]
        # Each line is compared with the one shown above it, from the hypotheses that it names.
        claims = [(premise.formula, premise.needs) for premise in derived]
        claims += [
            (graph.equal(above, hop.end), hop.needs)
            for above, hop in zip(terms[len(derived) :], hops, strict=False)
        ]
        certificates = [
            self._certificate(
                Statement(goal, tuple(claim.hypotheses[place] for place in needs), claim.over, "line")
            )
            for goal, needs in claims
        ]
        divisors = [
            d for d in dict.fromkeys(map(graph.divisor_of, graph.walk(terms))) if d and d not in self.nonzero
        ]
        for divisor in divisors:
            goal = graph.unequal(divisor, graph.ZERO)
            certificates.append(
                self._certificate(replace(with_goal(self.statement, goal, self.divisions), name="divisor"))
            )
        self.nonzero.update(divisors)
        self.certificates += certificates
        self.room = room
        return lines

    def _certificate(self, claim: Statement) -> dict[str, Any]:
        _clock.allow()
        found = decide(claim, explain=False)
        _clock.allow()
        _clock.enter_phase(_PHASE)
        if found.certificate is None or not set(found.excluded_characteristics) <= set(
            self.result.excluded_characteristics
        ):
            raise _UncheckedError
        return found.certificate


def _provisos(result: Result, room: Room | None = None) -> list[Step]:
    """Without a room, long conditions are cut short."""
    lines = [
        remark("Provided ", room.take(formula) if room else abbreviate(formula), ".")
        for formula in (graph.unequal(condition, graph.ZERO) for condition in result.conditions)
    ]
    if result.excluded_characteristics:
        primes = " or ".join(map(integer_to_text, result.excluded_characteristics))
        lines.append(remark(f"The characteristic is not {primes}."))
    return lines


def _outline(result: Result, certificate: dict[str, Any], why: str) -> Steps:
    """What the checked proof does, read from its certificate."""
    statement, proof = result.statement, certificate["proofs"][-1]
    parts = [link["proof"] for link in proof["links"]] if "links" in proof else [proof]
    rules = Counter(step[0] for part in parts for step in part["steps"])
    used = [place for place in range(len(statement.hypotheses)) if place not in result.unused_hypotheses]
    texts = [f"Clear the {len(statement.divisors)} written divisor(s)."] if statement.divisors else []
    texts.append(
        "Write each side as one word." if statement.over == "monoid" else "Expand, and collect like terms."
    )
    texts += [
        f"Use {name}: {abbreviate(statement.hypotheses[place])}."
        for place, name in zip(used[:_MOST_LISTED], reason_names(statement, used), strict=False)
    ]
    texts += [f"Use {len(used) - _MOST_LISTED} more hypotheses."] if len(used) > _MOST_LISTED else []
    texts += [f"Use theorem {use.lemma.name}." for use in statement.uses[:_MOST_LISTED]]
    if cases := rules["option"] + rules["suppose"]:
        texts.append(f"Rule out {cases} case(s).")
    texts.append(f"The goal follows; the kernel checked this in {rules.total()} step(s).")
    heading = [remark(f"An outline, since {why}."), remark(f"Goal: {abbreviate(statement.goal)}.")]
    return Steps((*heading, *_provisos(result), *map(remark, texts)), certificate, is_outline=True)
