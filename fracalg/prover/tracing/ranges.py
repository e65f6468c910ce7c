"""What is known of an integer beside its residue: a linear form in bounded unknowns.

A test on integers is answered by the bounds if they settle it, by equations modulo p if those describe it,
and otherwise by a choice. Each answer narrows the bounds for the rest of the run.
"""

from __future__ import annotations

import itertools
import math
from collections.abc import Hashable
from dataclasses import dataclass
from typing import NamedTuple

from fracalg.errors import LimitError
from fracalg.prover.tracing.run import ZERO, Run, caller, place_of
from fracalg.terms import Term, graph

# An order between values is a disjunction of at most this many equations, or else a choice.
_MOST_CASES = 3
_MOST_BITS = 1 << 23


@dataclass(eq=False)
class Unknown:
    """A residue or a product. It is congruent to `term`, and belongs to one run."""

    number: int
    term: Term
    low: int
    high: int
    factors: tuple[Form, ...]


class Form(NamedTuple):
    """offset + the sum of coefficient * unknown. Equal forms are equal integers."""

    parts: tuple[tuple[Unknown, int], ...]
    offset: int = 0

    def plus(self, other: Form, times: int = 1) -> Form:
        parts = dict(self.parts)
        for unknown, coefficient in other.parts:
            parts[unknown] = parts.get(unknown, 0) + times * coefficient
        ordered = sorted((part for part in parts.items() if part[1]), key=lambda part: part[0].number)
        return Form(tuple(ordered), self.offset + times * other.offset)

    def shifted(self, by: int) -> Form:
        return Form(self.parts, self.offset + by)

    def primitive(self) -> tuple[int, Form]:
        """The form without its offset, as a multiple of one that all its multiples share."""
        scale = math.gcd(*(coefficient for _, coefficient in self.parts)) * (
            1 if self.parts[0][1] > 0 else -1
        )
        return scale, Form(tuple((unknown, coefficient // scale) for unknown, coefficient in self.parts))

    @property
    def term(self) -> Term:
        monomials = [([(unknown.term, 1)], coefficient) for unknown, coefficient in self.parts]
        return graph.polynomial(monomials + [([], self.offset)] * bool(self.offset))


NOTHING = Form(())


def require_modest(bits: int) -> None:
    if bits > _MOST_BITS:
        raise LimitError(
            f"{place_of(caller())}: an integer grows past {_MOST_BITS:,} bits; reduce it modulo p"
        )


def unknown(run: Run, key: Hashable, term: Term, low: int, high: int, factors: tuple[Form, ...] = ()) -> Form:
    """The integer that the key determines."""
    if key not in run.memory:
        require_modest(max(-low, high).bit_length())
        run.memory[key] = Unknown(len(run.memory), term, low, high, factors)
    return Form(((run.memory[key], 1),))


def hidden(run: Run, key: Hashable, low: int, high: int) -> Form:
    """An integer with no term in the inputs. Its variable must cancel before it comes into a statement."""
    run.hidden.add(variable := graph.variable(f"?bits{len(run.memory)}"))
    return unknown(run, key, variable, low, high)


def bounds(run: Run, form: Form) -> tuple[int, int]:
    low, high = _extremes(form)
    if len(form.parts) > 1:
        scale, primitive = form.primitive()
        if known := run.memory.get(primitive):
            least, most = sorted(scale * end + form.offset for end in known)
            return max(low, least), min(high, most)
    return low, high


def narrow(run: Run, form: Form, low: int, high: int) -> None:
    """Note that the form lies within these bounds. If it cannot, no input takes this path."""
    if not form.parts:
        return
    scale, primitive = form.primitive()
    first, last = (low - form.offset, high - form.offset)[:: 1 if scale > 0 else -1]
    least, most = bounds(run, primitive)
    least, most = max(least, -(-first // scale)), min(most, last // scale)
    if least > most:
        run.stop("")
    if len(form.parts) == 1:
        form.parts[0][0].low, form.parts[0][0].high = least, most
    else:
        run.memory[primitive] = least, most


def is_zero(run: Run, form: Form, left: Term, right: Term = ZERO) -> bool:
    """The form is congruent to left - right."""
    low, high = bounds(run, form)
    if low == high or not low <= 0 <= high:
        return low == high == 0
    if ("is zero", form) not in run.memory:
        scale, primitive = form.primitive()
        if form.offset % scale:
            answer = False
        elif run.hides(left, right, *(part.term for part, _ in form.parts)):
            answer = run.choose("{} is {}", "{} is not {}", left, right)
        else:
            reduced = primitive.shifted(form.offset // scale)
            answer = run.equal(left, right) and _is_zero_multiple(run, reduced, scale)
        run.memory["is zero", form] = answer
        if not (answer and run.reading.keeps_terms):
            narrow(run, form, *((0, 0) if answer else (low + (low == 0), high - (high == 0))))
    return bool(run.memory["is zero", form])


def _is_zero_multiple(run: Run, form: Form, scale: int) -> bool:
    """For a primitive form, of which `scale` times is known to be a multiple of p."""
    prime = run.characteristic
    if scale % prime == 0 and not run.equal(form.term, ZERO):
        return False
    if _is_zero_if_multiple(run, form):
        return True
    if factors := _factors(form):
        return any(is_zero(run, factor, factor.term) for factor in factors)
    low, high = bounds(run, form)
    # A sum is at an end of its range only if each of its unknowns is.
    corners = [
        (end, sign, [Form(((u, 1),), -(u.low if c * sign > 0 else u.high)) for u, c in form.parts])
        for end, sign in zip(_extremes(form), (1, -1), strict=True)
        if len(form.parts) > 1 and end in (low, high) and abs(end) in (0, prime)
    ]
    for end, sign, parts in corners:
        if (at_end := all(is_zero(run, part, part.term) for part in parts)) or end == 0:
            return at_end and end == 0
        low, high = (low + 1, high) if sign > 0 else (low, high - 1)
    return -prime < low <= high < prime or run.choose("{} is 0", "{} is another multiple of p", form.term)


def _is_zero_if_multiple(run: Run, form: Form) -> bool:
    low, high = bounds(run, form)
    if -run.characteristic < low and high < run.characteristic:
        return True
    factors = _factors(form)
    return bool(factors) and all(_is_zero_if_multiple(run, factor) for factor in factors)


def _factors(form: Form) -> tuple[Form, ...]:
    is_one_unknown = len(form.parts) == 1 and abs(form.parts[0][1]) == 1 and not form.offset
    return form.parts[0][0].factors if is_one_unknown else ()


def is_negative(run: Run, form: Form, term: Term) -> bool:
    low, high = bounds(run, form)
    if high < 0 or low >= 0:
        return high < 0
    if -low <= _MOST_CASES or high < _MOST_CASES:
        few_are_negative = -low <= high + 1
        values = range(low, 0) if few_are_negative else range(high, -1, -1)
        is_among = any(is_zero(run, form.shifted(-value), term, graph.number(value)) for value in values)
        answer = is_among == few_are_negative
    elif len(form.parts) == 1 and _relate(run, form.parts[0][0]):
        return is_negative(run, form, term)
    else:
        answer = run.choose("{} < 0", "{} >= 0", term)
        # The bounds will answer a later test for zero, so the path must know this too.
        if answer and -run.characteristic < low and not run.hides(term) and run.equal(term, ZERO):
            run.stop("")
    narrow(run, form, *((low, -1) if answer else (0, high)))
    return answer


def parity(run: Run, form: Form) -> int:
    total = form.offset
    for part, coefficient in form.parts:
        if coefficient % 2:
            _relate(run, part)
        if coefficient % 2 and ("parity", part) not in run.memory:
            is_odd = (
                part.low % 2 if part.low == part.high else run.choose("{} is odd", "{} is even", part.term)
            )
            run.memory["parity", part] = is_odd
            low, high = part.low + (part.low - is_odd) % 2, part.high - (part.high - is_odd) % 2
            narrow(run, Form(((part, 1),)), low, high)
        total += coefficient * run.memory.get(("parity", part), 0)
    return total % 2


def _relate(run: Run, part: Unknown) -> bool:
    """Before the first choice on a residue, see if it is zero, or equal or opposite to an earlier one."""
    prime, earlier = run.characteristic, run.memory.setdefault("related", [])
    if not run.reading.relates_choices or part in earlier or not 0 <= part.low <= part.high < prime:
        return False
    earlier.append(part)
    form = Form(((part, 1),))
    if not is_zero(run, form, part.term):
        for other, sign in itertools.product(earlier[:-1], (1, -1)):
            same = Form(((other, sign),), prime * (sign < 0))
            if is_zero(run, form.plus(same, -1), part.term, same.term):
                narrow(run, form, *bounds(run, same))
                if ("parity", other) in run.memory:
                    run.memory["parity", part] = parity(run, same)
                break
    return True


def _extremes(form: Form) -> tuple[int, int]:
    low = high = form.offset
    for part, coefficient in form.parts:
        low += coefficient * (part.low if coefficient > 0 else part.high)
        high += coefficient * (part.high if coefficient > 0 else part.low)
    return low, high
