"""The exact values of literals and of constant exponents."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from fracalg import limits
from fracalg.errors import InputError
from fracalg.terms import graph
from fracalg.terms.evaluation import Rationals, apply
from fracalg.terms.graph import Term
from fracalg.terms.integers import integer_from_text


def literal(spelling: str) -> Term:
    """An integer or a decimal such as 0.125 or 1e-3, in lowest terms."""
    if spelling.isdecimal():
        return graph.number(integer_from_text(spelling))
    mantissa, _, exponent = spelling.lower().replace("−", "-").partition("e")
    whole, _, decimals = mantissa.partition(".")
    shift = integer_from_text(exponent.lstrip("+") or "0") - len(decimals)
    limits.require("integer_bits", abs(shift) * 10 // 3, "the size of this number")
    digits = integer_from_text(whole + decimals)
    if digits == 0:
        return graph.number(0)
    if abs(shift) > 1000 + 4 * len(mantissa):
        # Left unexpanded, so that a short text never takes much memory.
        join = graph.multiply if shift > 0 else graph.divide
        return join(graph.number(digits), graph.power(graph.number(10), abs(shift)))
    if abs(shift) < 1000:
        above, below = digits * 10 ** max(shift, 0), 10 ** max(-shift, 0)
        common = math.gcd(above, below)
        return graph.rational(above // common, below // common)
    import gmpy2  # CPython needs minutes for the longest numbers that are allowed

    value = gmpy2.mpq(10) ** shift * digits
    return graph.rational(int(value.numerator), int(value.denominator))


def integer_value(term: Term, what: str = "an exponent", known: dict[Term, Any] | None = None) -> int:
    """The value of a constant expression that must be an integer of modest size.

    `known` keeps the values of subterms from one call to the next.
    """
    values = {} if known is None else known
    if term.op == graph.NUMBER:
        limits.require("exponent_bits", term.value.bit_length(), what)
        return int(term.value)
    rationals = Rationals(lambda bits: limits.require("exponent_bits", bits, what))
    for node in graph.walk([term], lambda node: node not in values):
        if node.op in (graph.VARIABLE, graph.CALL) or node.is_formula:
            raise InputError(f"{what} must be a constant integer, and {node.value or node.op} is not one")
        if node not in values:
            try:
                values[node] = apply(rationals, node, [values[arg] for arg in node.args])
            except ZeroDivisionError:
                raise InputError(f"{what} divides by zero") from None
    if values[term].denominator != 1:
        raise InputError(f"{what} must be an integer; for a root, name it and assume its equation")
    return int(values[term])


def require_room_for_powers(subterms: Iterable[Term]) -> None:
    """Many powers of numbers, each within the limits, may be too much together. For characteristic 0."""
    most = limits.get("integer_bits")
    bits: dict[Term, int] = {}
    for term in subterms:
        if term.op == graph.NUMBER:
            bits[term] = max(term.value.bit_length() - 1, 0)
        elif term.op in (graph.PRODUCT, graph.QUOTIENT, graph.NEGATION, graph.POWER):
            size = sum([bits.get(arg, 0) for arg in term.args])
            bits[term] = min(size * abs(term.value) if term.op == graph.POWER else size, most + 1)
    # One that is too long by itself gets a plainer message when it is computed.
    total = sum(size for size in bits.values() if size <= most)
    limits.require("result_bytes", total // 8, "the memory for the numbers in this text")
