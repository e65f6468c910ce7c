"""GF(p), on FLINT."""

from __future__ import annotations

from itertools import count
from typing import Any

from gmpy2 import iroot, is_power, mpz

from fracalg import _upward
from fracalg.errors import InputError, OperandError
from fracalg.rings.ladder import Field
from fracalg.rings.scalars import exact_number
from fracalg.terms import Term, graph
from fracalg.terms.integers import is_prime
from fracalg.terms.printing import abbreviate


class PrimeField(Field[Any]):
    """Raw values are FLINT's nmod, or fmpz_mod for a prime past a machine word."""

    degree = 1

    def __init__(self, prime: int) -> None:
        # FLINT aborts the process on an inverse or a gcd modulo a composite.
        _require_prime(prime)
        from fracalg._flint import numbers  # FLINT is loaded only when it is needed

        self.characteristic = prime
        self._residue = numbers.residues(prime)

    def from_int(self, n: int, /) -> Any:
        return self._residue(n)

    def sub(self, a: Any, b: Any, /) -> Any:
        return a - b

    def is_zero(self, a: Any, /) -> bool:
        return not a  # nmod's own is_zero() is False for zero

    def pow(self, a: Any, exponent: int, /) -> Any:
        return self.from_int(pow(int(a), exponent, self.characteristic))

    def inverse(self, a: Any, /) -> Any:
        return 1 / a

    def to_term(self, a: Any, /) -> Term:
        return graph.number(int(a))

    def as_rational(self, a: Any, /) -> Any:
        return mpz(int(a))

    def to_data(self, a: Any, /) -> int:
        return int(a)

    def from_data(self, data: int, /) -> Any:
        return self.from_int(data)

    def __repr__(self) -> str:
        return f"GF({graph.number(self.characteristic)})"

    def __reduce__(self) -> tuple[Any, ...]:
        return GF, (self.characteristic,)


def GF(p: Any) -> Any:
    """The field of p elements: the integers modulo a prime, or an extension for a prime's power."""
    number = exact_number(getattr(p, "raw", p) if hasattr(p, "__index__") else p)
    if number is None or number.denominator != 1:
        raise OperandError(f"GF(p) takes a prime integer or a power of one, not {p!r:.60}")
    root, degree = mpz(number), 1
    while root > 1 and is_power(root):
        exponent = next(k for k in count(2) if iroot(root, k)[1])
        root, degree = iroot(root, exponent)[0], degree * exponent
    if degree > 1 and is_prime(int(root)):
        return _upward.finite_field(int(root), degree)
    return PrimeField(int(number))


def _require_prime(n: int) -> None:
    if is_prime(n):
        return
    shown = abbreviate(graph.number(n), 50)
    if n < 2:
        raise InputError(f"GF({shown}) is not a field: the modulus must be a prime, so at least 2")
    divisor = next((d for d in range(2, min(n, 10_000)) if n % d == 0), None)
    reason = "is composite" if divisor is None else f"is divisible by {divisor}"
    raise InputError(f"GF({shown}) is refused: the modulus {reason}, not a prime, so there are zero divisors")
