"""The exact values of literals and of constant exponents."""

from __future__ import annotations

import math
from collections.abc import Iterable

from fracalg import limits
from fracalg.errors import InputError
from fracalg.terms import graph
from fracalg.terms.graph import Term
from fracalg.terms.integers import integer_from_text

_Ratio = tuple[int, int]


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
        return graph.rational(*_lowest(digits * 10 ** max(shift, 0), 10 ** max(-shift, 0)))
    import gmpy2  # CPython needs minutes for the longest numbers that are allowed

    value = gmpy2.mpq(10) ** shift * digits
    return graph.rational(int(value.numerator), int(value.denominator))


def integer_value(term: Term, what: str = "an exponent", known: dict[Term, _Ratio] | None = None) -> int:
    """The value of a constant expression that must be an integer of modest size.

    `known` keeps the values of subterms from one call to the next.
    """
    values = {} if known is None else known
    if term.op == graph.NUMBER:
        limits.require("exponent_bits", term.value.bit_length(), what)
        return int(term.value)
    for node in graph.walk([term], lambda node: node not in values):
        if node not in values:
            values[node] = _evaluate(node, [values[arg] for arg in node.args], what)
    numerator, denominator = values[term]
    if denominator != 1:
        raise InputError(f"{what} must be an integer; for a root, name it and assume its equation")
    return int(numerator)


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


def _evaluate(term: Term, args: list[_Ratio], what: str) -> _Ratio:
    def bounded(numerator: int, denominator: int) -> _Ratio:
        if denominator == 0:
            raise InputError(f"{what} divides by zero")
        limits.require("exponent_bits", max(numerator.bit_length(), denominator.bit_length()), what)
        return _lowest(numerator, denominator)

    if term.op == graph.NUMBER:
        return bounded(term.value, 1)
    if term.op in (graph.VARIABLE, graph.CALL) or term.is_formula:
        raise InputError(f"{what} must be a constant integer, and {term.value or term.op} is not one")
    n, d = args[0]
    if term.op == graph.NEGATION:
        return -n, d
    if term.op == graph.QUOTIENT:
        return bounded(n * args[1][1], d * args[1][0])
    if term.op == graph.POWER:
        exponent = abs(term.value)
        limits.require("exponent_bits", (max(abs(n), d).bit_length() - 1) * exponent, what)
        return bounded(d**exponent, n**exponent) if term.value < 0 else bounded(n**exponent, d**exponent)
    for m, e in args[1:]:
        n, d = bounded(n * e + m * d if term.op == graph.SUM else n * m, d * e)
    return n, d


def _lowest(numerator: int, denominator: int) -> _Ratio:
    common = math.gcd(numerator, denominator) * (1 if denominator > 0 else -1)
    return numerator // common, denominator // common
