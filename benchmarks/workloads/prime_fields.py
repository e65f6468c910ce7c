"""The verifications of proofs/prime_fields.py. They have no peer; each is to take under 10 s and 500 MB."""

from __future__ import annotations

from functools import partial
from importlib import import_module

from benchmarks.model import FRACALG, Entrant, Job, Role, Row, Section, Size

_TITLES = {
    "affine-secp256k1": "affine addition with no test for y = 0, on secp256k1",
    "affine-bn254-g2": "the same on G2 of BN254, over GF(p²)",
    "complete-p256": "the complete addition of Renes, Costello and Batina, on P-256",
    "complete-secp256k1": "the same on secp256k1",
    "ed25519": "Ed25519's addition, which never divides by zero",
    "x25519": "the ladder step of X25519",
    "swu": "simplified SWU lands on P-256",
    "elligator": "Elligator 2 lands on Curve25519",
}


def _by_fracalg(name: str, size: int) -> Job:
    _, run = import_module("proofs.prime_fields").CHECKS[name]
    return Job(run, lambda result: result.verdict)


def _row(name: str, title: str) -> Row:
    entrants = [Entrant(FRACALG, "", partial(_by_fracalg, name), Role.SUBJECT)]
    return Row(name, Section.PROOFS, title, Size(1, 1), entrants, expected=lambda size: "proved")


ROWS = [_row(name, title) for name, title in _TITLES.items()]
