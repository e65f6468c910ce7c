"""Calculations a = b = c, proved link by link from the hypotheses and theorems that each link names."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import replace
from typing import Any

from fracalg import _clock
from fracalg.kernel.links import Links
from fracalg.prover.result import REFUTED, UNKNOWN, VACUOUS, Result, proved
from fracalg.terms import graph
from fracalg.terms.graph import Term
from fracalg.terms.integers import integer_to_text
from fracalg.terms.printing import abbreviate, to_text
from fracalg.terms.statement import Statement, Use

_Decide = Callable[[Statement, bool], Result]

_MOST_LINKS_NAMED = 6
_SHARE_OF_A_SHORTCUT = 0.1


class _GapError(Exception):
    """A link or a lemma was not proved. `result` is the answer to it."""

    def __init__(self, reason: str, result: Result) -> None:
        self.reason = reason
        self.result = result


def reason_names(statement: Statement, places: Sequence[int]) -> list[str]:
    """What a report calls the hypotheses and uses at these places."""
    count = len(statement.hypotheses)
    return [
        f"hypothesis {statement.labels[place] or place + 1}"
        if place < count
        else f"theorem {statement.uses[place - count].lemma.name}"
        for place in places
    ]


def link_reasons(statement: Statement) -> Iterator[tuple[Term, Sequence[int]]]:
    """Each link, with the places of the hypotheses and uses that it may rely on."""
    everything = range(len(statement.hypotheses) + len(statement.uses))
    for goal, named in itertools.zip_longest(statement.links, statement.using):
        yield goal, everything if named is None else named


def with_wrong_links(result: Result) -> Result:
    """A refuted chain, with the links that fail at its counterexample."""
    statement, point = result.statement, result.counterexample
    links = statement.links
    is_chain = all(link.op == graph.EQUAL for link in links) and all(
        link.args[1] is following.args[0] for link, following in itertools.pairwise(links)
    )
    if point is None or len(links) < 2 or not is_chain:
        return result
    wrong = (
        f"link {number} of {len(links)} is wrong: {abbreviate(link)}"
        for number, link in enumerate(links, 1)
        if not point.evaluate(link)
    )
    lines = [*itertools.islice(wrong, _MOST_LINKS_NAMED), *result.reason.splitlines()]
    return replace(result, reason="\n".join(lines))


def decide_by_links(statement: Statement, explain: bool, decide: _Decide) -> Result:
    """`decide` answers the statements that have no directions for their proof."""
    # The premises alone settle vacuity and the conditions.
    written = [term for term in statement.subterms if graph.divisor_of(term)]
    frame = decide(with_goal(statement, graph.equal(graph.ONE, graph.ONE), written), explain)
    if not frame:
        return replace(frame, statement=statement)
    try:
        proof, primes = _Planner(statement, decide).proof()
    except _GapError as gap:
        whole = Result(statement, UNKNOWN)
        with _clock.optional(0.5):
            whole = decide(statement.plain(), explain)
        return _after_gap(statement, gap, whole)
    unproved = _cover(statement, proof, primes, set(frame.excluded_characteristics))
    result = proved(statement, proof, explain)
    unused = tuple(place for place in result.unused_hypotheses if place in frame.unused_hypotheses)
    return replace(
        result,
        reason=frame.reason,
        conditions=frame.conditions,
        unused_hypotheses=unused,
        unproved_characteristics=unproved,
    )


def with_goal(statement: Statement, goal: Term, kept: Sequence[Term]) -> Statement:
    """The statement's hypotheses with another goal, and with `kept` still counting as written."""
    names = statement.unused_names("t")
    return replace(statement, goal=goal, definitions=tuple(zip(names, kept, strict=False)), uses=(), using=())


class _Planner:
    """Writes a proof in the form that `kernel.links` reads."""

    def __init__(self, statement: Statement, decide: _Decide) -> None:
        self.statement = statement
        self.decide = decide
        self.lemmas = statement.lemmas
        self.numbers = {id(lemma): number for number, lemma in enumerate(self.lemmas)}
        self.left_out: list[set[int]] = []

    def proof(self) -> tuple[dict[str, Any], set[int]]:
        """The proof, and the characteristics in which one of its parts is not proved."""
        entries = []
        for lemma in self.lemmas:
            try:
                part, primes = self._in_parts(lemma) if lemma.uses or lemma.using else self._whole(lemma)
            except _GapError as gap:
                raise _GapError(
                    f"theorem {lemma.name}, on which it relies, is not proved", gap.result
                ) from None
            entries.append([f"{lemma}\n", part])
            self.left_out.append(primes)
        proof, primes = self._in_parts(self.statement)
        return proof | ({"lemmas": entries} if entries else {}), primes

    def _whole(self, claim: Statement, gap: str = "") -> tuple[dict[str, Any], set[int]]:
        result = self.decide(claim, False)
        if not result or result.certificate is None:
            raise _GapError(gap, result)
        return result.certificate["proofs"][-1], set(result.excluded_characteristics)

    def _in_parts(self, statement: Statement) -> tuple[dict[str, Any], set[int]]:
        maker = Links(statement, self.lemmas, _clock.allow)
        names = {term: name for name, term in reversed(statement.definitions) if term.args}
        count, divisors = len(statement.hypotheses), statement.divisors
        links, primes = [], set()
        for number, (goal, places) in enumerate(link_reasons(statement), 1):
            uses = [statement.uses[place - count] for place in places if place >= count]
            link: dict[str, Any] = {
                "hypotheses": [place for place in places if place < count],
                "uses": [
                    [
                        self.numbers[id(use.lemma)],
                        {name: to_text(term, names) for name, term in use.arguments},
                    ]
                    for use in uses
                ],
                "divisors": [],
            }
            reasons = ", ".join(reason_names(statement, places)) or "the laws alone"
            gap = (
                f"link {number} of {len(statement.links)}, {abbreviate(goal)}, was not proved from {reasons}"
            )
            claim = maker.claim(goal, link)
            own = set(claim.divisors)
            # Most links need only their own divisors, and each further one costs time.
            others = [to_text(divisor, names) for divisor in divisors if divisor not in own]
            attempts = [*_generalisations(claim, uses), {}, *([{"divisors": others}] if others else [])]
            link, excluded = self._first_proved(maker, goal, [link | attempt for attempt in attempts], gap)
            for use, (lemma, _) in zip(uses, link["uses"], strict=True):
                if statement.characteristic in self.left_out[lemma]:
                    reason = f"theorem {use.lemma.name} is not proved in characteristic {statement.over}"
                    raise _GapError(reason, Result(use.lemma, UNKNOWN))
                excluded |= self.left_out[lemma]
            links.append(link)
            primes |= excluded
        return {"links": links}, primes if statement.over == "field" else set()

    def _first_proved(
        self, maker: Links, goal: Term, attempts: Sequence[dict[str, Any]], gap: str
    ) -> tuple[dict[str, Any], set[int]]:
        for link in attempts:
            is_shortcut = "general" in link
            try:
                with _clock.optional(_SHARE_OF_A_SHORTCUT) if is_shortcut else nullcontext():
                    proof, excluded = self._whole(maker.claim(goal, link), gap)
                    break
            except _GapError as error:
                if link is attempts[-1] or not (is_shortcut or error.result.verdict == REFUTED):
                    raise
        return link | {"proof": proof}, excluded


def _generalisations(claim: Statement, uses: Sequence[Use]) -> Iterator[dict[str, Any]]:
    """A used theorem saves work only if its sides, or else its arguments, need not be expanded."""
    cited = graph.walk([claim.goal, *claim.hypotheses[len(claim.hypotheses) - len(uses) :]])
    sides = {side for term in cited if term.op in graph.RELATIONS for side in term.args}
    arguments = {term for use in uses for _, term in use.arguments}
    for terms in (sides, arguments) if uses else ():
        if numbers := [number for number, term in enumerate(claim.subterms) if term in terms and term.args]:
            yield {"general": numbers}


def _cover(
    statement: Statement, proof: dict[str, Any], primes: set[int], failing: set[int]
) -> tuple[int, ...]:
    """Prove the whole in each characteristic that a part left out, or exclude it. Gives those undecided."""
    if not (primes or failing):
        return ()
    from fracalg.prover.search.characteristics import cover_primes

    # To the kernel, a prime that a part leaves out is one that the whole has cancelled.
    cancelling = {"steps": [["integer", integer_to_text(prime)] for prime in primes]}
    unproved = cover_primes(statement, cancelling, True, failing)
    proof.update((key, value) for key, value in cancelling.items() if key != "steps")
    return tuple(unproved)


def _after_gap(statement: Statement, gap: _GapError, whole: Result) -> Result:
    """A gap in the calculation refutes the statement only if the statement itself fails."""
    if whole.verdict in (REFUTED, VACUOUS):
        return replace(whole, statement=statement)
    lines = [
        gap.reason,
        *(gap.result.counterexample.lines() if gap.result.counterexample is not None else ()),
    ]
    lines += gap.result.reason.splitlines() if gap.result.verdict == UNKNOWN else []
    if whole:
        lines.append("the theorem itself is true; only these reasons for it fall short")
    return Result(statement, UNKNOWN, "\n".join(lines))
