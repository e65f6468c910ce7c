"""Inputs for a formula: random ones modulo large primes, and small exact ones on which it goes wrong.

A random one at which no divisor is zero shows that a claim is about something: its assumptions can be met,
and its output is not always invalid. One at which the goal fails saves the search for a proof.
"""

from __future__ import annotations

import itertools
import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from fracalg.curves.formulas.claims import Setting, apply_law
from fracalg.prover.counterexample import Counterexample
from fracalg.prover.decide import decide
from fracalg.prover.sampling import Residues
from fracalg.prover.search.points import PointFinder, stages_of_chain
from fracalg.prover.search.triangular import Triangular
from fracalg.prover.search.witnesses import guessed_counterexample
from fracalg.rings import GF
from fracalg.terms import Statement, Term, graph
from fracalg.terms.evaluation import ZeroDivisorError, evaluate

# Each is 1 modulo 840, so the roots of unity and square roots that formulas like to assume exist.
_PRIMES = tuple(
    2**61 - gap for gap in (3151, 18271, 19951, 21631, 30871, 53551, 61111, 66151, 67831, 77071, 86311, 93871)
)
_ATTEMPTS = 48
_FEW_GUESSES, _MANY_GUESSES = range(2, 60), range(2, 300)


class Sample(NamedTuple):
    """Values of a setting's variables that meet its hypotheses and leave its divisors non-zero."""

    prime: int
    values: dict[Term, int]
    singular: bool = False

    def evaluate(self, subterms: Sequence[Term]) -> tuple[dict[Term, int], Term | None]:
        """The values of the subterms, up to the first divisor that is zero, and that divisor."""
        values = dict(self.values)
        try:
            return evaluate(Residues(self.prime), subterms, values), None
        except ZeroDivisorError as error:
            return values, error.divisor


class Inputs:
    """What the formulas of one setting share, for claims with `count` variables and quotients."""

    def __init__(self, setting: Setting, count: int) -> None:
        self.setting = setting
        self.solved = Triangular(setting.statement(graph.any_of()), count, setting.unknowns, setting.curves)
        self.factors: dict[Any, Any] = {}  # for `Conditions`
        self._samples: dict[int, Sample | None] = {}

    @cached_property
    def has_branches(self) -> bool:
        """Whether the inputs may fall into several families, as with Z1^2 = 1."""
        return any(
            term in self.setting.assumptions or len(self.solved.ring.factor(fact.body)[1]) > 1
            for term, fact in self.solved.left.items()
        )

    def sample(self, number: int) -> Sample | None:
        """None suggests that the setting has no generic point."""
        if number not in self._samples:
            draw = random.Random(number)
            primes = (_PRIMES[(number + attempt // 4) % len(_PRIMES)] for attempt in range(_ATTEMPTS))
            self._samples[number] = next(filter(None, (self._attempt(p, draw) for p in primes)), None)
        return self._samples[number]

    @cached_property
    def _finder(self) -> PointFinder:
        chain = [*self.solved.substitutions, *self.solved.relations][::-1]
        return PointFinder(stages_of_chain(chain, range(len(self.solved.variables))))

    def _attempt(self, prime: int, draw: random.Random) -> Sample | None:
        def guesses(field: Any) -> Iterator[Any]:
            return (field.from_int(draw.randrange(prime)) for _ in range(4))

        setting, point = self.setting, self._finder.attempt(_field(prime), guesses, 3, shuffle=draw)
        if point is None:
            return None
        values = {term: draw.randrange(prime) for term in setting.parameters}
        values |= {
            term: int(point.values[k]) for k, term in enumerate(self.solved.variables) if not term.args
        }
        candidate = Sample(prime, values)
        truth, zero = candidate.evaluate(setting.subterms)
        if zero or not all(truth[hypothesis] for hypothesis in setting.hypotheses):
            return None
        if discriminant := setting.system.shape.discriminant:
            truth, zero = candidate.evaluate(graph.walk([discriminant]))
            return Sample(prime, values, bool(zero) or not truth[discriminant])
        return candidate


inputs_of = lru_cache(maxsize=256)(Inputs)
_field = lru_cache(maxsize=len(_PRIMES))(GF)


def counterexample_to(statement: Statement, setting: Setting) -> Counterexample | None:
    """For a statement about the setting, on a curve that is not singular: small and rational if it can be."""
    smooth = replace(statement, hypotheses=statement.hypotheses + setting.smoothness, labels=())
    first, *others = (setting.points[point] for point in setting.free)
    # The first point comes before the parameters, so the curve is chosen to pass through it.
    # Z comes before X, since X = x Z^2 is then linear.
    below = graph.walk(filter(None, map(graph.divisor_of, graph.walk(setting.hypotheses))))
    scales = [term for term in below if term.op == graph.VARIABLE]
    order = [*first, *setting.parameters, *itertools.chain(*others), *scales, *setting.unknowns]
    frame = setting.statement(graph.any_of())
    frames = [(frame, _FEW_GUESSES, False), *((f, _MANY_GUESSES, False) for f in _with_multiples(setting))]
    guessed = (
        guessed_counterexample(smooth, order, attempts, frame, extend)
        for frame, attempts, extend in [*frames, (frame, _FEW_GUESSES, True)]
    )
    found = next((point for point in guessed if point is not None), None)
    if found is None and (found := decide(smooth, explain=False).counterexample) is None:
        return None
    in_order = {variable: found[variable.value] for variable in setting.unknowns if variable.value in found}
    return Counterexample(statement, found.field, in_order)


def _with_multiples(setting: Setting) -> Iterator[Statement]:
    """Few curves have a second small point, but twice or three times the first is rational."""
    shape, (first, *others) = setting.system.shape, (setting.points[point] for point in setting.free)
    if not others:
        yield setting.statement(graph.any_of())
    elif len(shape.laws["doubling"]) == len(shape.coordinates):
        twice = apply_law(shape, "doubling", first)
        for multiple in (twice, apply_law(shape, "addition", twice, first)):
            yield setting.statement(graph.any_of(), *map(graph.equal, others[0], multiple))
