"""The point arithmetic of ecdsa and py_ecc. It has no peer; each row is to take under 10 s and 500 MB."""

from __future__ import annotations

from functools import partial
from importlib import import_module

from benchmarks.model import FRACALG, Entrant, Job, Role, Row, Section, Size

_SUBJECTS = [
    ("ecdsa", "jacobian-secp256k1", "in Jacobian coordinates, on secp256k1", "proved"),
    ("ecdsa", "affine-nist256p", "in affine coordinates, on P-256", "proved"),
    ("ecdsa", "affine-nist384p", "in affine coordinates, on P-384", "refuted"),
    ("ecdsa", "edwards-ed25519", "on Ed25519", "refuted"),
    ("py_ecc", "secp256k1-jacobian", "on secp256k1", "proved"),
    ("py_ecc", "bn128-g1", "in G1 of bn128", "proved"),
    ("py_ecc", "bn128-g2", "in G2 of bn128", "proved"),
    ("py_ecc", "bls12-381-g1", "in G1 of BLS12-381, optimised", "proved"),
    ("py_ecc", "bls12-381-g2", "in G2 of BLS12-381, optimised", "proved"),
]


def _by_fracalg(package: str, check: str, size: int) -> Job:
    _, run = import_module(f"proofs.{package}_library").CHECKS[check]
    return Job(run, lambda result: result.verdict)


def _row(law: str, package: str, name: str, where: str, verdict: str) -> Row:
    entrants = [Entrant(FRACALG, "", partial(_by_fracalg, package, f"{name}-{law}"), Role.SUBJECT)]
    return Row(
        f"{package}-{name}-{law}",
        Section.PROOFS,
        f"{package}'s {law} {where}: {verdict}",
        Size(1, 1),
        entrants,
        expected=lambda size: verdict,
        needs_package=package,
    )


ROWS = [_row(law, *subject) for subject in _SUBJECTS for law in ("addition", "doubling")]
