"""Reads certificates and makes theorems. Nothing else can make one."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Hashable
from typing import Any, NoReturn

from fracalg import limits
from fracalg.errors import CertificateError, InputError, OperandError, ParseError
from fracalg.kernel.equations import EquationReplay
from fracalg.kernel.horner import Arithmetic
from fracalg.kernel.links import replay_links
from fracalg.kernel.rules import GOAL, Replay, listed, require
from fracalg.terms.integers import integer_from_text, is_prime
from fracalg.terms.statement import Statement
from fracalg.terms.theorem_file import parse_theorems

FORMAT = 1


class Theorem:
    """A statement that the kernel has checked, in each characteristic but the excluded ones.

    It is `vacuous` if the proof found the hypotheses contradictory, without looking at the goal.
    """

    __slots__ = ("_proof", "excluded_characteristics", "statement", "used_hypotheses", "vacuous")

    statement: Statement
    excluded_characteristics: tuple[int, ...]
    used_hypotheses: tuple[int, ...]
    vacuous: bool
    _proof: Any

    def __new__(cls, *args: object, **keywords: object) -> Theorem:
        raise OperandError("only the kernel makes a Theorem: call fracalg.check on a certificate")

    def __init_subclass__(cls) -> None:
        raise OperandError("Theorem cannot be subclassed")

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError("a Theorem is immutable")

    def __reduce__(self) -> tuple[Any, ...]:
        return check_proof, (self.statement, self._proof)

    def __repr__(self) -> str:
        return f"<Theorem {self.statement.name}>"


def check(certificate: dict[str, Any] | str | bytes) -> tuple[Theorem, ...]:
    """The theorems of a certificate, given as JSON text or as its data. Raises CertificateError."""
    data = _load(certificate) if isinstance(certificate, str | bytes) else certificate
    if not (isinstance(data, dict) and type(data.get("format")) is int and "statement" in data):
        raise InputError('a certificate is a JSON object with "format" and "statement"')
    if data["format"] != FORMAT:
        raise InputError(f"this certificate's format is not {FORMAT}; a later fracalg may read it")
    require(type(data["statement"]) is str, "the statement must be text")
    statements = parse_theorems(data["statement"], "the certificate's statement")
    proofs = data.get("proofs")
    require(type(proofs) is list and len(proofs) == len(statements), "each theorem needs one proof")
    theorems = []
    for statement, proof in zip(statements, listed(proofs), strict=True):
        try:
            theorems.append(check_proof(statement, proof))
        except CertificateError as error:
            raise CertificateError(f"theorem {statement.name}: {error}") from None
    return tuple(theorems)


def check_proof(statement: Statement, proof: Any, watch: Callable[[int], None] | None = None) -> Theorem:
    """Check one entry of a certificate's "proofs". `watch` counts the work towards a larger proof."""
    require(type(statement) is Statement and type(proof) is dict, "a proof must be a JSON object")
    arithmetic = Arithmetic(statement.characteristic, watch)
    if "links" in proof:
        needs, cancelled = replay_links(statement, proof, arithmetic.spend, check_proof)
    else:
        needs, cancelled = _replay(statement, proof, arithmetic)
    vacuous = GOAL not in needs

    excluded = sorted({_prime(text, arithmetic) for text in listed(proof.get("excluded", []))})
    by_prime = proof.get("primes", {})
    require(type(by_prime) is dict, '"primes" must be a JSON object')
    require(statement.over == "field" or not (excluded or by_prime), "only `over field` lists primes")
    covered = list(excluded)
    for text, modular_proof in by_prime.items():
        arithmetic.modulus = _prime(text, arithmetic)
        covered.append(arithmetic.modulus)
        try:
            needs |= _replay(statement, modular_proof, arithmetic)[0]
        except CertificateError as error:
            raise CertificateError(f"in characteristic {text}: {error}") from None
    for integer in cancelled:
        require(_has_only(integer, covered, arithmetic), "a cancelled prime is neither proved nor excluded")

    theorem = object.__new__(Theorem)
    used = tuple(sorted(need for need in needs if isinstance(need, int)))
    for name, value in zip(
        Theorem.__slots__, (proof, tuple(excluded), statement, used, vacuous), strict=True
    ):
        object.__setattr__(theorem, name, value)
    return theorem


def _replay(statement: Statement, proof: Any, arithmetic: Arithmetic) -> tuple[frozenset[Hashable], set[int]]:
    require(type(proof) is dict, "a proof must be a JSON object")
    rules = EquationReplay if statement.over in ("semiring", "monoid") else Replay
    replay = rules(statement, proof.get("variables"), arithmetic)
    room = arithmetic.room_left
    try:
        needs = replay.run(proof.get("steps"))
    except RecursionError:
        raise limits.exceeded("monomial_variables", "for Python's stack, a monomial here") from None
    arithmetic.room_left = room
    return needs, replay.cancelled


def _prime(text: Any, arithmetic: Arithmetic) -> int:
    require(type(text) is str and text.isascii() and text.isdecimal(), "a prime must be text of digits")
    value = integer_from_text(text)
    limits.require("exponent_bits", value.bit_length(), "a characteristic")
    arithmetic.spend((value.bit_length() >> 3) ** 2)
    require(is_prime(value), f"{text[:60]} is not prime")
    return value


def _has_only(integer: int, primes: list[int], arithmetic: Arithmetic) -> bool:
    """Whether the integer has no other prime factors."""
    for prime in primes:
        common = prime
        while True:
            arithmetic.spend((1 + (integer.bit_length() >> 9)) * (1 + (common.bit_length() >> 9)))
            common = math.gcd(integer, common * common)
            if common == 1:
                break
            integer //= common
    return integer == 1


def _load(text: str | bytes) -> Any:
    limits.require("input_bytes", len(text), "the size of the certificate")
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise ParseError(f"a certificate is JSON: {error.msg}", error.lineno, error.colno) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"this is not the JSON of a certificate: {error}") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    # A reader of the file could take the first "statement" for the one that is checked.
    data = dict(pairs)
    if len(data) != len(pairs):
        raise ValueError("a key occurs twice")
    return data
