"""`reconstruct`, for a user's own computation modulo primes."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from operator import index
from typing import Any, Unpack

from fracalg._flint.residues import Residues, residues
from fracalg.errors import InputError, OperandError
from fracalg.linalg import samples
from fracalg.linalg.errors import ReconstructionError
from fracalg.linalg.flat import flat_field
from fracalg.linalg.jobs import Jobs, Sampling
from fracalg.linalg.race import Steps, finish
from fracalg.linalg.reconstruction.images import Image, UnluckyError
from fracalg.linalg.reconstruction.lifting import reconstruction
from fracalg.linalg.rows import Domain, field_of
from fracalg.rings import IntegralDomain
from fracalg.rings.towers import is_flat

# The answer is compared with the probe at points that have so many bits together.
_CHECKED_BITS = 100


def reconstruct(
    domain: Domain,
    probe: Callable[[int, tuple[int, ...]], Iterable[Any] | None],
    **sampling: Unpack[Sampling],
) -> list[Any]:
    """The rational functions whose values modulo the prime p at a point are `probe(p, point)`.

    The point has an integer for each variable of the domain. At an unlucky point the probe may return None,
    or fail on a division by zero. The answer is probabilistic: it has agreed with the probe at fresh random
    points, over ZZ or QQ modulo a fresh prime, but nothing proves it.
    """
    if not (isinstance(domain, IntegralDomain) and is_flat(domain)):
        raise OperandError(f"reconstruct takes a domain built on ZZ, QQ or GF(p), not {domain!r:.60}")
    if not callable(probe):
        raise OperandError(f"the probe must be a function of p and a point, not {type(probe).__name__}")
    flat, variables, box = flat_field(domain), len(domain.variables), _BlackBox(probe)
    assert flat is not None

    def draw_field() -> Residues:
        return residues(domain.characteristic or samples.random_prime())

    def agrees(candidate: list[Any]) -> Steps[bool]:
        values, checked = samples.Values(flat, candidate), 0.0
        for _ in range(10 * _CHECKED_BITS):
            field = draw_field()
            try:
                point, expected = yield from Image(field, variables, box, pool, 0).lucky_sample()
                if list(map(int, values.at(field, list(map(field.decode, point))))) != expected:
                    return False
            except (UnluckyError, ZeroDivisionError):
                continue
            if (checked := checked + math.log2(field.order)) >= _CHECKED_BITS:
                return True
        return False

    with Jobs(**sampling) as pool:
        found = finish(reconstruction(flat, variables, box, agrees, draw_field, pool))
    if found is None:
        is_small = 0 < domain.characteristic < samples.LEAST_ORDER
        raise ReconstructionError(
            "no rational functions fit the probe: it fails at nearly every point, or gives other values"
            + f", or GF({domain.characteristic}) has too few points for their degrees" * is_small
        )
    return list(map(field_of(domain), found))


class _BlackBox:
    """A user's probe, with its answers checked."""

    def __init__(self, probe: Callable[[int, tuple[int, ...]], Iterable[Any] | None]) -> None:
        self.probe = probe
        self.length: int | None = None

    def __call__(self, field: Residues, point: list[int]) -> list[int] | None:
        try:
            answer = self.probe(field.prime, tuple(point))
            if answer is None:
                return None
            values = list(answer) if isinstance(answer, Iterable) else answer
        except ZeroDivisionError:
            return None
        except ValueError as error:
            # This is how pow(x, -1, p) divides by zero.
            if "not invertible" in str(error):
                return None
            raise
        if not isinstance(values, list):
            raise OperandError(f"the probe must return a list of residues, not {type(values).__name__}")
        if self.length not in (None, len(values)):
            raise InputError(f"the probe returned {len(values)} residues, but {self.length} before")
        self.length = len(values)
        return [_residue(value, field.prime) for value in values]


def _residue(value: Any, prime: int) -> int:
    if hasattr(value, "__index__"):
        return index(value) % prime
    if hasattr(value, "modulus") or getattr(getattr(value, "parent", None), "characteristic", 0) == prime:
        return int(value) % prime
    raise OperandError(f"the probe must return integers modulo p, not a value of type {type(value).__name__}")
