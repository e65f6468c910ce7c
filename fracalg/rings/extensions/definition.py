"""field.extension(polynomial): finds the generator, and checks that the polynomial defines a field."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

from fracalg import limits
from fracalg.errors import InputError, OperandError
from fracalg.rings.conversion import parent_of
from fracalg.rings.errors import InexactDivisionError, MissingAbilityError
from fracalg.rings.extensions.field import Extension, reducible, to_dense
from fracalg.rings.extensions.simple import simple_extension
from fracalg.rings.integers import ZZ
from fracalg.rings.ladder import Field
from fracalg.rings.prime_fields import PrimeField
from fracalg.rings.sympy_bridge import term_from_sympy
from fracalg.rings.text import brief
from fracalg.terms import Term, graph, parse_expression


def extension(field: Any, polynomial: Any) -> Extension:
    """The field with a root of an irreducible polynomial, whose one new name is the generator."""
    if not isinstance(field, Field):
        raise OperandError(f"only a field has extensions, and {field} is none: extend Fraction({field})")
    name = _generator(field, polynomial)
    ring = field[(name,)]
    try:
        modulus = ring.unwrap(polynomial)
    except InexactDivisionError as error:
        raise InputError(f"an extension needs a polynomial in {name}, but {error}") from None
    if ring.is_constant(modulus):
        raise InputError(
            f"the polynomial is the constant {brief(ring, modulus)} over {field}, so it defines no {name}"
        )
    limits.require("terms", ring.total_degree(modulus), "the degree of this extension")
    if ring.total_degree(modulus) > 1:
        for factor in _known_divisors(ring, modulus):
            if 0 < ring.total_degree(factor) < ring.total_degree(modulus):
                raise reducible(ring, modulus, factor)
    return simple_extension(field, to_dense(ring, modulus), name).for_users()


def _generator(field: Any, polynomial: Any) -> str:
    known, parent = field.generators(), parent_of(polynomial)
    if isinstance(polynomial, str):
        term = parse_expression(polynomial, known)
    elif parent is not None:
        term = parent(polynomial).to_term()
    elif isinstance(polynomial, Term):
        term = polynomial
    elif hasattr(polynomial, "free_symbols"):
        term = term_from_sympy(polynomial, field.ground._imaginary_unit)
    else:
        raise OperandError(
            f'an extension needs a polynomial, as in QQ.extension("r^2 - 2"), not {polynomial!r:.60}'
        )
    new = [
        n for n in graph.variable_names([term]) if n not in known and (not parent or n in parent.variables)
    ]
    if len(new) != 1:
        found = f"has {len(new)}: {', '.join(new[:30])}" if new else "has none"
        taken = f" The names of {field} are {', '.join(list(known)[:30])}." if known else ""
        raise InputError(
            f"the polynomial of an extension needs one new name, for the generator, but it {found}.{taken}"
        )
    return new[0]


def _known_divisors(ring: Any, modulus: Any) -> list[Any]:
    """The primes, short ones first. Where there is no factoring, the divisors that show without it."""
    with suppress(MissingAbilityError):
        primes = [prime for prime, _ in ring.factor(modulus)]
        return sorted(
            primes, key=lambda prime: (ring.total_degree(prime), brief(ring, ring.canonical(prime)))
        )
    found = [ring.gcd(modulus, ring.derivative(modulus, ring.names[0])), ring.gcd(modulus, ring.gens[0].raw)]
    numbers = {monomial: ring.base.as_rational(c) for monomial, c in ring.terms(ring.canonical(modulus))}
    if None not in numbers.values():
        prime_field = PrimeField(ring.characteristic) if ring.characteristic else ZZ.fraction_field()
        plain = prime_field[ring.names]
        same = plain.from_terms({monomial: prime_field.unwrap(c) for monomial, c in numbers.items()})
        found += [ring.unwrap(plain.wrap(prime)) for prime, _ in plain.factor(same)]
    return found
