"""Tests whether a domain keeps the laws of the rung that it claims, and whether its fractions do.

    check_domain(R, st.tuples(st.integers(), st.integers()).map(R.wrap))

It needs hypothesis. Passing is evidence, not proof.
"""

from __future__ import annotations

import inspect
import random
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from fracalg.errors import FracalgError, InputError, OperandError
from fracalg.fractions import Fraction, Prefraction
from fracalg.rings import EuclideanDomain, Field, GCDDomain, IntegralDomain

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

__all__ = ["BrokenLawError", "check_domain"]

Domain = IntegralDomain[Any]
# Each law's parameters name the values that it is about.
Laws = dict[str, Callable[..., Any]]

_MOST_REMAINDERS = 2000


class BrokenLawError(FracalgError, AssertionError):
    """`law` names the law, and `example` maps the letters in it to values that break it."""

    def __init__(self, message: str, law: str, example: dict[str, Any]) -> None:
        super().__init__(message, law, example)
        self.law = law
        self.example = example

    def __str__(self) -> str:
        return str(self.args[0])


def check_domain(domain: Domain, elements: SearchStrategy[Any], *, examples: int = 200) -> tuple[str, ...]:
    """The names of the laws that held, or BrokenLawError for the most basic one that did not.

    `elements` is a hypothesis strategy for anything that the domain converts. The search is seeded.
    """
    try:
        from hypothesis import strategies
    except ImportError:
        raise InputError("the conformance kit needs hypothesis: pip install hypothesis") from None
    if not isinstance(domain, IntegralDomain) or not isinstance(elements, strategies.SearchStrategy):
        raise OperandError("check_domain takes a domain and a hypothesis strategy for its elements")
    if not isinstance(examples, int) or examples < 1:
        raise InputError("the number of examples must be a positive integer")
    values = strategies.tuples(*[elements.map(domain)] * 4)
    samples: list[tuple[Any, ...]] = []
    _search(values, samples.append, examples)
    laws = _laws(domain)
    for name, law in laws.items():
        is_broken = partial(_fault, law, len(_letters(law)))
        if found := next(filter(is_broken, samples), None):
            # The same seed leads to the same example, which hypothesis then makes small.
            found = _search(values, is_broken, examples) or found
            example = dict(zip(_letters(law), found, strict=False))
            shown = ", ".join(f"{letter} = {_shown(value)}" for letter, value in example.items())
            message = f'{domain} breaks the law "{name}": {is_broken(found)}' + (shown and f" for {shown}")
            raise BrokenLawError(message, name, example)
    return tuple(laws)


def _search(values: SearchStrategy[Any], is_wanted: Callable[[Any], Any], examples: int) -> Any:
    from hypothesis import HealthCheck, Phase, Verbosity, find, settings
    from hypothesis.errors import NoSuchExample

    options = settings(
        max_examples=examples,
        database=None,
        deadline=None,
        phases=[Phase.generate, Phase.shrink],
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    try:
        return find(values, is_wanted, settings=options, random=random.Random(0))
    except NoSuchExample:
        return None


def _letters(law: Callable[..., Any]) -> list[str]:
    return list(inspect.signature(law).parameters)


def _fault(law: Callable[..., Any], count: int, values: tuple[Any, ...]) -> str | None:
    """None if the law holds for these values, else what went wrong."""
    try:
        return None if law(*values[:count]) else "it fails"
    except Exception as error:  # whatever the domain's own code raises breaks the law
        return f"it raises {type(error).__name__} ({error})"


def _shown(value: Any) -> str:
    try:
        return str(value)
    except FracalgError:
        return repr(value.raw)


def _laws(domain: Domain) -> Laws:
    """Each law may rely on those before it: the gcd, for one, may loop if division is wrong."""
    laws = _ring_laws(domain)
    if isinstance(domain, Field):
        laws["a times its inverse is 1"] = lambda a: (
            not a or a * domain.wrap(domain.inverse(a.raw)) == domain.one
        )
    if isinstance(domain, EuclideanDomain):
        laws |= _euclidean_laws(domain)
    if domain.offers("divide") and not isinstance(domain, Field):
        laws |= _division_laws(domain)
    if isinstance(domain, GCDDomain) and not isinstance(domain, Field):
        laws |= _gcd_laws(domain)
    if domain.offers("factor") and not isinstance(domain, Field):
        laws |= _factor_laws(domain)
    if domain.offers("sign"):
        laws |= _order_laws(domain)
    if (
        type(domain).to_text is not IntegralDomain.to_text
        or type(domain).to_term is not IntegralDomain.to_term
    ):
        laws["the text of a reads back as a"] = lambda a: domain(str(a)) == a
    return laws | _fraction_laws(domain)


def _ring_laws(domain: Domain) -> Laws:
    def image(n: int) -> Any:
        return domain.wrap(domain.from_int(n))

    def has_its_characteristic() -> bool:
        claimed = domain.characteristic
        return not image(claimed) and all(image(n) for n in range(1, min(claimed or 1000, 1000)))

    return {
        "1 is not 0": lambda: image(1) != image(0),
        "equality is reflexive and symmetric": lambda a, b: a == a and (a == b) == (b == a),
        "addition is commutative": lambda a, b: a + b == b + a,
        "addition is associative": lambda a, b, c: (a + b) + c == a + (b + c),
        "a + 0 = a": lambda a: a + image(0) == a,
        "a + (-a) = 0": lambda a: a + -a == image(0),
        "a - b = a + (-b)": lambda a, b: a - b == a + -b,
        "a - b is zero exactly when a = b": lambda a, b: (not a - b) == (a == b) and not a - a,
        "multiplication is commutative": lambda a, b: a * b == b * a,
        "multiplication is associative": lambda a, b, c: (a * b) * c == a * (b * c),
        "a * 1 = a": lambda a: a * image(1) == a,
        "multiplication distributes over addition": lambda a, b, c: a * (b + c) == a * b + a * c,
        "a power is a repeated product": lambda a: a**0 == image(1) and a**3 == a * a * a,
        "from_int respects sums": lambda: all(
            image(n) + image(1) == image(n + 1) for n in (*range(-9, 9), 2**64)
        ),
        "there are no zero divisors": lambda a, b: not a or not b or a * b,
        "the characteristic is the one declared": has_its_characteristic,
    }


def _euclidean_laws(domain: EuclideanDomain[Any]) -> Laws:
    def divided(a: Any, b: Any) -> list[Any]:
        return list(map(domain.wrap, domain.divmod(a.raw, b.raw)))

    def remainder(a: Any, b: Any) -> Any:
        return divided(a, b)[1]

    def remainders_end(a: Any, b: Any) -> bool:
        for _ in range(_MOST_REMAINDERS):
            if not b:
                return True
            a, b = b, remainder(a, b)
        return False

    laws: Laws = {
        "a is quotient * b + remainder": lambda a, b: not b or divided(a, b)[0] * b + remainder(a, b) == a,
        "a multiple of b leaves no remainder": lambda a, b: not b or not remainder(a * b, b),
    }
    if domain.offers("norm"):
        laws["the remainder is smaller than b"] = lambda a, b: (
            not b or not remainder(a, b) or domain.norm(remainder(a, b).raw) < domain.norm(b.raw)
        )
    return laws | {"repeated remainders reach zero": remainders_end}


def _division_laws(domain: Domain) -> Laws:
    return {
        "a * b divided by b is a": lambda a, b: not b or (a * b).exact_div(b) == a,
        "a quotient that divide gives is exact": lambda a, b: (
            not b or not b.divides(a) or a.exact_div(b) * b == a
        ),
        "a unit is a divisor of 1": lambda a: a.is_unit() == a.divides(domain.one),
    }


def _gcd_laws(domain: GCDDomain[Any]) -> Laws:
    def gcd(a: Any, b: Any) -> Any:
        return domain.wrap(domain.gcd(a.raw, b.raw))

    def unit_of(a: Any) -> Any:
        return domain.wrap(domain.canonical_unit(a.raw)) if a else domain.one

    def associates_agree(a: Any, b: Any) -> bool:
        # A random value is seldom a unit, so look where units tend to be.
        near_generators = [generator + shift for generator in domain.gens[:4] for shift in (0, 1, -1)]
        units = [u for u in (-domain.one, b, unit_of(b), *near_generators) if u.is_unit()]
        return all((a * unit).canonical() == a.canonical() for unit in units)

    return {
        "the gcd divides both": lambda a, b: gcd(a, b).divides(a) and gcd(a, b).divides(b),
        "the gcd is greatest: c divides gcd(a * c, b * c)": lambda a, b, c: c.divides(gcd(a * c, b * c)),
        "canonical_unit gives a unit": lambda a: unit_of(a).is_unit(),
        "the canonical associate of 1 is 1": lambda: domain.one.canonical() == domain.one,
        "associates have the same canonical associate": associates_agree,
        "the canonical gcd is symmetric": lambda a, b: a.gcd(b) == b.gcd(a),
        "equal values have equal hashes": lambda a, b: hash(a + b - b) == hash(a),
    }


def _factor_laws(domain: Domain) -> Laws:
    def primes(*values: Any) -> dict[Any, int]:
        exponents: dict[Any, int] = {}
        for prime, exponent in (pair for value in values for pair in value.factor()):
            exponents[prime] = exponents.get(prime, 0) + exponent
        return exponents

    def leaves_a_unit(a: Any) -> bool:
        # The constant content of a polynomial is not split.
        unit = a.factor().unit
        return bool(unit.is_unit() or (domain.variables and unit in domain.ground))

    return {
        "a is a unit times its factors": lambda a: not a or (a.factor().expand() == a and leaves_a_unit(a)),
        "no factor is a unit": lambda a: not a or not any(prime.is_unit() for prime in primes(a)),
        "the factors of a * b are those of a and b": lambda a, b: not a * b or primes(a * b) == primes(a, b),
    }


def _order_laws(domain: Domain) -> Laws:
    def sign(a: Any) -> int:
        return domain.sign(a.raw)

    return {
        "the sign is -1, 0 or 1, and 0 only for zero": lambda a: sign(a) in ((-1, 1) if a else (0,)),
        "the sign of -a is the opposite": lambda a: sign(-a) == -sign(a),
        "the sign of a product is the product of the signs": lambda a, b: sign(a * b) == sign(a) * sign(b),
        "a sum of two values of one sign has that sign": lambda a, b: (
            sign(a) != sign(b) or sign(a + b) == sign(a)
        ),
    }


def _fraction_laws(domain: Domain) -> Laws:
    field = domain if isinstance(domain, Field) else Fraction(domain)

    def over(a: Any, b: Any) -> Any:
        return field(a) / field(b)

    def given(law: Callable[..., Any]) -> Callable[..., Any]:
        return lambda a, b, c, d: not b or not d or law(over(a, b), over(c, d), a, b, c, d)

    laws: Laws = {
        "a/b = c/d exactly when a * d = c * b": given(lambda f, g, a, b, c, d: (f == g) == (a * d == c * b)),
        "(a * d)/(b * d) = a/b": given(lambda f, g, a, b, c, d: over(a * d, b * d) == f),
        "a/b + c/d = (a * d + c * b)/(b * d)": given(
            lambda f, g, a, b, c, d: f + g == over(a * d + c * b, b * d)
        ),
        "a/b * c/d = (a * c)/(b * d)": given(lambda f, g, a, b, c, d: f * g == over(a * c, b * d)),
        "subtracting c/d undoes adding it": given(lambda f, g, *_: f + g - g == f),
        "dividing by c/d undoes multiplying by it": given(lambda f, g, *_: not g or f * g / g == f),
        "fractions distribute": given(lambda f, g, *_: (f + g) * g == f * g + g * g),
    }
    if isinstance(domain, GCDDomain):
        laws["equal fractions have equal hashes"] = given(lambda f, g, *_: hash(f + g - g) == hash(f))
    if isinstance(domain, GCDDomain) and not isinstance(domain, Field):
        plain = Prefraction(domain)
        laws["a/b + c/d is in lowest terms"] = given(lambda f, g, *_: _is_in_lowest_terms(domain, f + g))
        laws["a/b * c/d is in lowest terms"] = given(lambda f, g, *_: _is_in_lowest_terms(domain, f * g))
        laws["a/b + c/d is the sum that never cancels"] = given(
            lambda f, g, a, b, c, d: (
                plain((f + g).numerator, (f + g).denominator) == plain(a, b) + plain(c, d)
            )
        )
    return laws


def _is_in_lowest_terms(domain: Domain, fraction: Any) -> bool:
    above, below = domain(fraction.numerator), domain(fraction.denominator)
    return bool(above.gcd(below).is_unit() and below == below.canonical())
