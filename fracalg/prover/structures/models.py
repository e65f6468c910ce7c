"""The structures in which counterexamples lie. Their elements are plain data that compare with ==."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass
from typing import Any

from fracalg.prover.structures.free import runs_of, word_term
from fracalg.prover.values import require_modest
from fracalg.terms import graph, to_text
from fracalg.terms.evaluation import power
from fracalg.terms.integers import integer_to_text

_Table = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Model:
    """A ring, semiring or monoid. By default its elements are integers, which `from_int` reduces."""

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), astuple(self)

    @property
    def characteristic(self) -> int:
        """Of a ring; 0 for any other structure."""
        return 0

    @property
    def equations(self) -> tuple[str, ...]:
        """What defines the structure beyond its description."""
        return ()

    def description(self) -> str:
        raise NotImplementedError

    def text(self, element: Any) -> str:
        return integer_to_text(element)

    def from_int(self, value: int) -> Any:
        raise NotImplementedError

    def raw_product(self, factors: Sequence[Any]) -> Any:
        require_modest(sum(map(int.bit_length, factors)) - len(factors))
        return self.from_int(math.prod(factors))

    def raw_sum(self, addends: Sequence[Any]) -> Any:
        return self.from_int(sum(addends))

    def neg(self, element: Any) -> Any:
        return self.from_int(-element)

    def pow(self, base: Any, exponent: int) -> Any:
        return power(base, exponent, lambda *pair: self.raw_product(pair)) if exponent else self.from_int(1)


@dataclass(frozen=True)
class Integers(Model):
    """The integers modulo `modulus`; 0 leaves them as they are, and 1 gives the zero ring."""

    modulus: int = 0

    @property
    def characteristic(self) -> int:
        return self.modulus

    def description(self) -> str:
        names = {0: "the integers", 1: "the zero ring, where 1 = 0"}
        return names.get(self.modulus) or f"the integers modulo {integer_to_text(self.modulus)}"

    def from_int(self, value: int) -> int:
        return value % self.modulus if self.modulus else value

    def pow(self, base: int, exponent: int) -> int:
        if self.modulus:
            return pow(base, exponent, self.modulus)
        if abs(base) < 2:
            return int(base ** min(exponent, 2 + exponent % 2))
        require_modest(base.bit_length() * exponent)
        return int(base**exponent)


@dataclass(frozen=True)
class Naturals(Model):
    """The natural numbers. With a `period`, those from `start` on repeat: start + period = start."""

    start: int = 0
    period: int = 0

    @property
    def equations(self) -> tuple[str, ...]:
        return (f"{self.start + self.period} = {self.start}",) if self.period else ()

    def description(self) -> str:
        return "the natural numbers"

    def from_int(self, value: int) -> int:
        repeats = self.period and value > self.start
        return self.start + (value - self.start) % self.period if repeats else value

    def pow(self, base: int, exponent: int) -> int:
        return super().pow(base, exponent) if self.period else Integers().pow(base, exponent)


@dataclass(frozen=True)
class TabledSemiring(Model):
    """The elements are 0, 1, ..., and `names` spells each."""

    sums: _Table
    products: _Table
    names: tuple[str, ...]

    @property
    def equations(self) -> tuple[str, ...]:
        return tuple(
            f"{self.names[a]}{sign}{self.names[b]} = {self.names[table[a][b]]}"
            for sign, table, first in ((" + ", self.sums, 1), ("*", self.products, 2))
            for a, b in itertools.combinations_with_replacement(range(first, len(self.names)), 2)
        )

    def description(self) -> str:
        return f"the semiring {{{', '.join(self.names)}}}"

    def text(self, element: int) -> str:
        return self.names[element]

    def from_int(self, value: int) -> int:
        return power(1, value, lambda *pair: self.raw_sum(pair)) if value else 0

    def raw_sum(self, addends: Sequence[int]) -> int:
        return functools.reduce(lambda a, b: self.sums[a][b], addends)

    def raw_product(self, factors: Sequence[int]) -> int:
        return functools.reduce(lambda a, b: self.products[a][b], factors)


@dataclass(frozen=True)
class Words(Model):
    """A word is a string, whose characters number the `letters`."""

    letters: tuple[str, ...]

    def description(self) -> str:
        return f"the words in {', '.join(self.letters)}"

    def text(self, element: str) -> str:
        return to_text(word_term(runs_of(element), [*map(graph.variable, self.letters)]))

    def from_int(self, value: int) -> str:
        return ""

    def raw_product(self, factors: Sequence[str]) -> str:
        require_modest(8 * sum(map(len, factors)))
        return "".join(factors)

    def pow(self, base: str, exponent: int) -> str:
        require_modest(8 * len(base) * exponent)
        return base * exponent if base else base


@dataclass(frozen=True)
class Maps(Model):
    """The maps of a finite set to itself. They hold every monoid with as many elements as the set."""

    points: int

    def description(self) -> str:
        points = ", ".join(map(str, range(self.points)))
        return f"the maps of {{{points}}} to itself, each listed by its values and applied from the left"

    def text(self, element: tuple[int, ...]) -> str:
        return str(list(element))

    def from_int(self, value: int) -> tuple[int, ...]:
        return tuple(range(self.points))

    def raw_product(self, factors: Sequence[tuple[int, ...]]) -> tuple[int, ...]:
        return functools.reduce(lambda first, then: tuple(map(then.__getitem__, first)), factors)


def unused_letters(taken: Sequence[str]) -> Iterator[str]:
    """Names for the elements of a model, unlike the statement's own."""
    numbered = (f"t{number}" for number in itertools.count(1))
    return itertools.filterfalse(set(taken).__contains__, itertools.chain("abcdstuvw", numbered))


@functools.cache
def semiring_tables(size: int) -> list[tuple[_Table, _Table]]:
    """The sums and products of every commutative semiring on 0..size-1 whose zero is 0 and whose one is 1."""
    elements = range(size)
    additions = list(
        _commutative_monoids([[a + b if a * b == 0 else 0 for b in elements] for a in elements], 1)
    )
    products = _commutative_monoids([[a * b if min(a, b) < 2 else 0 for b in elements] for a in elements], 2)
    return [
        (plus, times)
        for times in products
        for plus in additions
        if all(
            times[a][plus[b][c]] == plus[times[a][b]][times[a][c]]
            for a, b, c in itertools.product(elements[1:], repeat=3)
        )
    ]


def _commutative_monoids(table: list[list[int]], first_open: int) -> Iterator[_Table]:
    """Each associative way to fill the table from the row and column `first_open` on."""
    elements = range(len(table))
    cells = list(itertools.combinations_with_replacement(elements[first_open:], 2))
    triples = list(itertools.product(elements[first_open:], repeat=3))
    for values in itertools.product(elements, repeat=len(cells)):
        for (a, b), value in zip(cells, values, strict=True):
            table[a][b] = table[b][a] = value
        if all(table[table[a][b]][c] == table[a][table[b][c]] for a, b, c in triples):
            yield tuple(map(tuple, table))
