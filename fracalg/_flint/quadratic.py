"""Polynomials p + q r, where r is a quadratic number, as pairs (p, q) of polynomials over ZZ or QQ."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import flint
from gmpy2 import next_prime

from fracalg._flint import dense, polynomials

Pair = tuple[Any, Any]

# Up to this degree, a gcd in one variable modulo a word prime needs no estimate.
_SHORT = 500


class QuadraticPolynomials:
    """In a context of FLINT's, with r^2 = constant + linear r."""

    def __init__(self, context: Any, constant: Any, linear: Any) -> None:
        self.constant, self.linear = constant, linear
        self.raw_one = context.constant(1), context.constant(0)
        self._root = _simple_root(flint.fmpq_poly([-constant, -linear, 1]).numer())
        self._residues = polynomials.context(context.nvars(), self._root.modulus())

    def is_zero(self, a: Pair) -> bool:
        return not (a[0] or a[1])

    def equal(self, a: Pair, b: Pair) -> bool:
        return a == b

    def neg(self, a: Pair) -> Pair:
        return -a[0], -a[1]

    def add(self, a: Pair, b: Pair) -> Pair:
        return polynomials.total((a[0], b[0])), polynomials.total((a[1], b[1]))

    def mul(self, a: Pair, b: Pair) -> Pair:
        if a == self.raw_one or b == self.raw_one:
            return b if a == self.raw_one else a
        (p, q), (u, v) = a, b
        zero = self.raw_one[1]
        pu, pv, qu, qv = [
            polynomials.product(f, g) if f and g else zero for f, g in ((p, u), (p, v), (q, u), (q, v))
        ]
        if qv and self.linear:
            qu = polynomials.total((qu, polynomials.multiple(qv, self.linear)))
        return self.add((pu, pv), (polynomials.multiple(qv, self.constant), qu))

    def conjugate(self, a: Pair) -> Pair:
        return a[0] + a[1] * self.linear, -a[1]

    def leading_monomial(self, a: Pair) -> Any:
        return max([part.monomial(0) for part in a if part])

    def coefficients(self, a: Pair) -> Iterator[tuple[Any, Any]]:
        """The two parts of each coefficient, one at a time. Some come twice."""
        for part in a:
            for index in range(len(part)):
                monomial = part.monomial(index)
                yield a[0][monomial], a[1][monomial]

    def have_coprime_images(self, a: Pair, b: Pair) -> bool:
        """Modulo a prime at which r is a residue. If so, only constants divide both. Neither is zero."""
        # Each divisor of a keeps its leading term if a does.
        top = self.leading_monomial(a)
        try:
            if len(top) == 1 and max(top, self.leading_monomial(b))[0] <= _SHORT:
                left, right = self._dense_image(a), self._dense_image(b)
                return bool(left.degree() == top[0] and left.gcd(right).degree() == 0)
            left, right = self._image(a), self._image(b)
        except ZeroDivisionError:
            return False
        return bool(left and left.monomial(0) == top and polynomials.gcd(left, right).is_constant())

    def _dense_image(self, a: Pair) -> Any:
        """Up to a constant."""
        p, q, prime = dense.to_dense(a[0], 0), dense.to_dense(a[1], 0), self._root.modulus()
        if type(p) is flint.fmpq_poly:
            p, q = p.numer() * q.denom(), q.numer() * p.denom()
        return flint.nmod_poly(p, prime) + flint.nmod_poly(q, prime) * self._root

    def _image(self, a: Pair) -> Any:
        prime = self._root.modulus()
        p, q = (self._residues.from_dict({m: flint.nmod(c, prime) for m, c in part.terms()}) for part in a)
        return p + q * self._root


def _simple_root(polynomial: Any) -> Any:
    """Of a quadratic, modulo the first large word prime at which it has two."""
    prime = int(next_prime(1 << 62))
    while len(roots := flint.nmod_poly(polynomial, prime).roots()) < 2:
        prime = int(next_prime(prime))
    return roots[0][0]
