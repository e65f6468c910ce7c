"""Rational functions over one finite field, found one variable after another, as Zippel finds polynomials.

Let N/D be known in the first variables, with the others fixed at an anchor. The coefficients of the next
variable's powers have, but for bad luck, only monomials that N or D has. So as many lines along that variable
determine them as these have terms. A line gives N/D up to a factor, which the known D at the anchor settles.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from fracalg import limits
from fracalg._flint.admission import admit
from fracalg._flint.residues import Residues
from fracalg.linalg import samples
from fracalg.linalg.jobs import Jobs
from fracalg.linalg.race import Steps
from fracalg.linalg.reconstruction.nodes import Nodes

Monomial = tuple[int, ...]
Terms = dict[Monomial, Any]
Function = tuple[Terms, Terms]
# The values at a point, or None if it is unlucky. Both go as codes.
Probe = Callable[[Residues, list[int]], list[int] | None]

_TRIES = 40
# A chance of 2^-30 that a line's function is taken too early; what is reconstructed is checked anyway.
_CERTAINTY = 30
_SAMPLES_AT_ONCE = 256
_BYTES_PER_VALUE = 100


class UnluckyError(Exception):
    """The points that were drawn, or the prime, lead nowhere."""


class Image:
    def __init__(self, field: Residues, variables: int, probe: Probe, jobs: Jobs, to_come: float) -> None:
        """`to_come` is the number of samples that are expected after this image."""
        self.field, self.variables, self.jobs = field, variables, jobs
        self.samples = 0
        self._probe = partial(probe, field)
        self._after = self._to_come = to_come
        self._spare = math.ceil(_CERTAINTY / math.log2(field.order))
        self._axis: list[int] = []  # every line tries the same nodes, in the same order
        self._nodes: tuple[list[int], Nodes] | None = None

    def functions(self) -> Steps[list[Function]]:
        """Each denominator has the leading coefficient 1."""
        anchor, values = yield from self.lucky_sample()
        field = self.field
        found: list[Function] = [({(): field.decode(v)} if v else {}, {(): field.one}) for v in values]
        for k in range(self.variables):
            found = yield from self._with_next_variable(found, k, anchor)
        scales = [1 / below[max(below)] for _, below in found]
        return [
            ({m: c * scale for m, c in above.items()}, {m: c * scale for m, c in below.items()})
            for (above, below), scale in zip(found, scales, strict=True)
        ]

    def lucky_sample(self) -> Steps[tuple[list[int], list[int]]]:
        for _ in range(_TRIES if self.variables else 1):
            point = samples.random_point(self.field, self.variables)
            (values,) = yield from self._sample([point])
            if values is not None:
                return point, values
        raise UnluckyError

    def _sample(self, points: list[list[int]]) -> Steps[list[Any]]:
        self.samples += len(points)
        return (yield from self.jobs.map(self._probe, points, self._to_come))

    def _with_next_variable(self, known: list[Function], k: int, anchor: list[int]) -> Steps[list[Function]]:
        field = self.field
        base, supports = self._separating_point(known, k)
        needs = [max(map(len, function)) if function[0] else 0 for function in known]
        prefix = [field.one] * k

        def next_line() -> _Line:
            prefix[:] = [a / b for a, b in zip(prefix, base, strict=True)]
            return _Line(list(map(field.encode, prefix)), anchor[k + 1 :])

        first = yield from self._explore(next_line(), [o for o, need in enumerate(needs) if need], needs, k)
        along = {o: [found] for o, found in first.items() if _length(found) > 2}
        length = max(map(_length, first.values()), default=0) - 1 + self._spare
        count = max((needs[o] for o in along), default=0)
        admit("this reconstruction", 0, 0, sum(needs[o] * _length(first[o]) for o in along), _BYTES_PER_VALUE)
        for start in range(1, count, step := -(-_SAMPLES_AT_ONCE // max(length, 1))):
            lines = [next_line() for _ in range(start, min(start + step, count))]
            self._expect(count - start - len(lines), count, length, k)
            yield from self._fill(lines, length)
            for j, line in enumerate(lines, start):
                for o in (o for o in along if needs[o] > j):
                    found = self._function(line, o)
                    if found is None or list(map(len, found)) != list(map(len, first[o])):
                        raise UnluckyError
                    along[o].append(found)
                yield None
        result = []
        for o, function in enumerate(known):
            if o in along:
                result.append(self._joined(function, along.pop(o), supports, field.decode(anchor[k])))
                yield None
            else:
                result.append(
                    (
                        {(*m, 0): c for m, c in function[0].items()},
                        {(*m, 0): c for m, c in function[1].items()},
                    )
                )
        return result

    def _expect(self, lines_left: int, lines: int, length: int, k: int) -> None:
        """Guess that the next few variables are like this one."""
        later = min(self.variables - k - 1, 3)
        self._to_come = self._after + length * (lines_left + lines * later * length / 2)

    def _separating_point(self, known: list[Function], k: int) -> tuple[list[Any], dict[Any, Nodes]]:
        """A point at which no two monomials of one polynomial agree, and their values as nodes."""
        field, supports = self.field, {tuple(side) for function in known for side in function if side}
        for _ in range(_TRIES):
            base = list(map(field.decode, samples.random_point(field, k)))
            value = {
                m: math.prod([x**e for x, e in zip(base, m, strict=True) if e], start=field.one)
                for m in set().union(*supports)
            }
            if all(len({value[m] for m in support}) == len(support) for support in supports):
                return base, {support: Nodes(field, [value[m] for m in support]) for support in supports}
        raise UnluckyError

    def _explore(self, line: _Line, outputs: list[int], needs: list[int], k: int) -> Steps[dict[int, Any]]:
        """The functions along a line on which their degrees are not known."""
        found, length = {}, 1 + self._spare
        while outputs:
            limits.require("samples", length, "the degree of these functions, if they are rational,")
            admit("this reconstruction", 0, 0, length * len(needs), _BYTES_PER_VALUE)
            # The longer no end has been in sight, the longer it will yet take.
            self._expect(max(needs) + min(1 + length // 3, 6), max(needs), length, k)
            yield from self._fill([line], length)
            while outputs and (function := self._function(line, outputs[-1])):
                found[outputs.pop()] = function
            length += 1 + length // 4
        return found

    def _fill(self, lines: list[_Line], length: int) -> Steps[None]:
        """Sample until each line has so many lucky points."""
        while wanted := [
            (line, self._next_node(line)) for line in lines for _ in range(length - len(line.nodes))
        ]:
            results = yield from self._sample([[*line.before, node, *line.after] for line, node in wanted])
            for (line, node), values in zip(wanted, results, strict=True):
                if values is not None:
                    line.nodes.append(node)
                    line.values.append(values)

    def _next_node(self, line: _Line) -> int:
        if line.tried >= min(self.field.order - 1, _TRIES * (1 + len(line.nodes)) + 2 * len(self._axis)):
            raise UnluckyError
        while len(self._axis) <= line.tried:
            if (node := samples.random_point(self.field, 1)[0]) not in self._axis:
                self._axis.append(node)
        line.tried += 1
        return self._axis[line.tried - 1]

    def _function(self, line: _Line, output: int) -> tuple[Any, Any] | None:
        decode = self.field.decode
        if self._nodes is None or self._nodes[0] != line.nodes:
            self._nodes = list(line.nodes), Nodes(self.field, list(map(decode, line.nodes)))
        return self._nodes[1].rational_function(
            [decode(values[output]) for values in line.values], self._spare
        )

    def _joined(
        self, known: Function, lines: list[tuple[Any, Any]], supports: dict[Any, Nodes], anchor: Any
    ) -> Function:
        """The function in one more variable."""
        field = self.field
        at_anchor = [below(anchor) for _, below in lines]
        if any(map(field.is_zero, at_anchor)):
            raise UnluckyError
        wanted = supports[tuple(known[1])].sequence(list(known[1].values()), len(lines))
        scales = [a / b for a, b in zip(wanted, at_anchor, strict=True)]
        result: Function = {}, {}
        for old, new, polynomials in zip(known, result, zip(*lines, strict=True), strict=True):
            nodes = supports[tuple(old)]
            scaled = [(p * scale).coeffs() for p, scale in zip(polynomials[: len(old)], scales, strict=False)]
            for exponent, sequence in enumerate(zip(*scaled, strict=False)):
                for monomial, c in zip(old, nodes.coefficients(list(sequence)), strict=True):
                    if not field.is_zero(c):
                        new[*monomial, exponent] = c
        if not all(result):
            raise UnluckyError
        return result


class _Line:
    """The lucky nodes at which one coordinate has been tried, between the fixed ones."""

    def __init__(self, before: list[int], after: list[int]) -> None:
        self.before, self.after = before, after
        self.nodes: list[int] = []
        self.values: list[Sequence[int]] = []
        self.tried = 0


def _length(function: tuple[Any, Any]) -> int:
    return len(function[0]) + len(function[1])
