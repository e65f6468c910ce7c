"""Arithmetic in sparse Horner normal form (Grégoire and Mahboubi; Russinoff).

A form is a sum of x^i * p, where p holds only variables of lower rank than x, and a constant.
It is stored as a dict from the key of x^i to p, with the constant under the key 0. That is the
chain of POW and POP nodes laid flat, so a long sum is wide and not deep. In a normal form no p is
zero and a constant p is an int. So two polynomials are equal exactly when their forms are.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from fracalg import _clock, limits

Form = dict[int, Any]

RANK_BITS = 28
RANK_MASK = (1 << RANK_BITS) - 1
_BYTES_PER_TERM = 100
_WORK_BETWEEN_LOOKS = 500
_SLOWER_THAN_FLINT = 15


def power_key(rank: int, exponent: int) -> int:
    """The key of x^exponent, for the variable x of this rank. Both count from 1."""
    if not (0 < rank <= RANK_MASK and exponent > 0):
        raise ValueError("a rank and an exponent must be positive")
    return exponent << RANK_BITS | rank


def variable(rank: int) -> Form:
    return {power_key(rank, 1): 1}


class Arithmetic:
    """Ring operations on normal forms, over the integers or modulo `modulus`, within the limits.

    Arguments are never changed. `watch`, or else the clock, hears the cost of each operation beforehand.
    """

    def __init__(self, modulus: int = 0, watch: Callable[[int], None] | None = None) -> None:
        self.modulus = modulus
        self.watch = watch
        self._untimed = 0
        self.work_left = limits.get("kernel_work")
        self.room_left = limits.get("result_bytes") // _BYTES_PER_TERM
        self.most_terms = limits.get("terms")
        self.most_variables = limits.get("monomial_variables")

    def spend(self, work: int) -> None:
        self.work_left -= work
        if self.work_left < 0:
            raise limits.exceeded("kernel_work", "the work on these polynomials")
        self._untimed += work
        if self.watch is not None:
            self.watch(work)
        elif self._untimed > _WORK_BETWEEN_LOOKS:
            self._untimed = 0
            _clock.allow(work * _SLOWER_THAN_FLINT)

    def keep(self, form: Form) -> Form:
        """Count a form that stays in memory."""
        self.room_left -= _weight(form)
        if self.room_left < 0:
            raise limits.exceeded("result_bytes", "the memory for these polynomials")
        return form

    def constant(self, value: int) -> Form:
        if value.bit_length() >> 9:
            self.spend(value.bit_length() >> 9)
        return self.normal({0: value})

    def normal(self, unfinished: Form) -> Form:
        """The normal form of a form that may hold zeros and unreduced coefficients."""
        return _normal(unfinished, self.modulus)

    def add(self, forms: Iterable[Form], sign: int = 1) -> Form:
        total: Form = {}
        for form in forms:
            self.spend(_weight(form) or 1)
            _add_multiple(total, form, sign)
        return self.normal(total)

    def negate(self, form: Form) -> Form:
        return self.add([form], -1)

    def subtract(self, left: Form, right: Form) -> Form:
        return self.add([left, self.negate(right)])

    def multiply(self, left: Form, right: Form) -> Form:
        return self.combine([(left, right)])

    def combine(self, pairs: Iterable[tuple[Form, Form]]) -> Form:
        """The sum of the products of the pairs."""
        total: Form = {}
        unmeasured = 0
        for left, right in pairs:
            work = _weight(left) * _weight(right)
            if unmeasured + work > self.most_terms:
                unmeasured = _weight(total)
                self.spend(unmeasured >> 4)
                if unmeasured + work > self.most_terms:
                    raise limits.exceeded("terms", "the size of a product of polynomials")
            if _depth(left) + _depth(right) > self.most_variables:
                raise limits.exceeded("monomial_variables", "the number of variables in a product")
            unmeasured += work
            self.spend(work or 1 + _weight(left) + _weight(right))
            _add_product(total, left, right)
        return self.normal(total)

    def product(self, forms: Iterable[Form]) -> Form:
        result = None
        for form in forms:
            result = form if result is None else self.multiply(result, form)
        return self.constant(1) if result is None else result

    def power(self, form: Form, exponent: int) -> Form:
        """form^exponent, for a natural exponent. The modulus must be 0 or a prime."""
        if exponent < 2 or not form:
            return form if exponent else self.constant(1)
        if _is_monomial(form):
            return self._raise_each_term(form, exponent)
        if 0 < self.modulus <= exponent:
            # Modulo a prime p, (a + b)^p = a^p + b^p: so take the exponent digit by digit.
            factors = []
            place = 1
            while exponent:
                exponent, digit = divmod(exponent, self.modulus)
                factors.append(self._raise_each_term(self.power(form, digit), place))
                place *= self.modulus
            return self.product(factors)
        result = form
        for remaining in range(exponent - 1, 0, -1):
            if remaining * _weight(result) * _weight(form) > self.work_left:
                raise limits.exceeded("kernel_work", "the work on this power")
            result = self.multiply(result, form)
        return result

    def _raise_each_term(self, form: Form, exponent: int) -> Form:
        result: Form = {}
        for key, part in form.items():
            rank = key & RANK_MASK
            self.spend(1 + (key.bit_length() + exponent.bit_length() >> 6))
            if type(part) is not int:
                part = self._raise_each_term(part, exponent)
            elif self.modulus:
                self.spend(exponent.bit_length() * (1 + (self.modulus.bit_length() >> 9)) ** 2)
                part = pow(part, exponent, self.modulus)
            elif abs(part) == 1:
                part = part if exponent & 1 else 1
            else:
                bits = part.bit_length() * exponent
                limits.require("integer_bits", bits, "the size of a power")
                self.spend((bits >> 9) ** 2)
                part = part**exponent
            result[(key - rank) * exponent + rank] = part
        return result


def _is_monomial(form: Any) -> bool:
    while type(form) is not int:
        if len(form) != 1:
            return False
        (form,) = form.values()
    return True


def _weight(form: Form) -> int:
    """The number of terms, with long coefficients and exponents counted as several."""
    total = 0
    for key, part in form.items():
        total += 1 + (part.bit_length() >> 9) if type(part) is int else _weight(part)
        total += key.bit_length() >> 9
    return total


def _depth(form: Form) -> int:
    """The most variables in one monomial."""
    deepest = 0
    for key, part in form.items():
        depth = 1 + _depth(part) if type(part) is not int else 1 if key else 0
        if depth > deepest:
            deepest = depth
    return deepest


def _normal(form: Form, modulus: Any) -> Form:
    result = {}
    for key, part in form.items():
        if type(part) is not int:
            part = _normal(part, modulus)
            if len(part) == 1 and 0 in part:
                part = part[0]
        elif modulus:
            part %= modulus
        if part:
            result[key] = part
    return result


def _add_multiple(total: Form, form: Form, factor: Any) -> None:
    """total += form * factor. The total shares no dict with any other form."""
    for key, part in form.items():
        _add_under(total, key, part, factor)


def _add_product(total: Form, left: Form, right: Form) -> None:
    """total += left * right. Each pair of entries goes under the key of the higher rank."""
    for left_key, left_part in left.items():
        rank = left_key & RANK_MASK
        lower = {}
        for right_key, right_part in right.items():
            other_rank = right_key & RANK_MASK
            if other_rank == rank:
                _add_under(total, left_key + right_key - rank, left_part, right_part)
            elif other_rank < rank:
                lower[right_key] = right_part
        if lower:
            _add_under(total, left_key, left_part, lower)
    for right_key, right_part in right.items():
        rank = right_key & RANK_MASK
        lower = {}
        for left_key, left_part in left.items():
            other_rank = left_key & RANK_MASK
            if other_rank < rank:
                lower[left_key] = left_part
        if lower:
            _add_under(total, right_key, right_part, lower)


def _add_under(total: Form, key: Any, left: Any, right: Any) -> None:
    """total[key] += left * right, where each of the three is a form or an int."""
    old = total.get(key, 0)
    if type(left) is int and type(right) is int:
        if type(old) is int:
            total[key] = old + left * right
        else:
            old[0] = old.get(0, 0) + left * right
        return
    if type(old) is int:
        old = total[key] = {0: old} if old else {}
    if type(left) is int:
        _add_multiple(old, right, left)
    elif type(right) is int:
        _add_multiple(old, left, right)
    else:
        _add_product(old, left, right)
