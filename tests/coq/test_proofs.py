"""Coq accepts the export of the proofs that fracalg finds, and refuses one that was falsified."""

import csv
import json
from pathlib import Path

import pytest

from fracalg import prove
from fracalg.errors import CertificateError
from fracalg.prover.certificates import join
from fracalg.prover.coq import to_coq
from proofs import field_laws

ROOT = Path(__file__).resolve().parents[2]


def test_the_proved_rows_of_the_table(accepted):
    with (ROOT / "tests/prover/statements.tsv").open(encoding="utf-8") as table:
        rows = [row for row in csv.DictReader(table, delimiter="\t") if row["verdict"] == "proved"]
    assert len(rows) > 10
    results = [prove(row["goal"], list(filter(None, row["assume"].split(";"))), row["over"]) for row in rows]
    accepted(join(result.certificate for result in results))


def test_associativity(certify, accepted):
    paths = sorted((ROOT / "proofs").glob("associativity*.frac"))
    text = accepted(join(certify(path.read_text("utf-8")) for path in paths))
    assert "Theorem short_weierstrass_associativity :" in text
    assert f"Fracalg.characteristic K {2**255 - 19} ->" in text


def test_the_field_laws(accepted, tmp_path):
    assert field_laws.main([str(tmp_path / "laws.json")]) == 0
    text = accepted(json.loads((tmp_path / "laws.json").read_text("utf-8")))
    assert "Theorem coprime_sum_is_coprime_1 :" in text


def test_a_stored_certificate(accepted):
    stored = (ROOT / "tests/stored/certificate-1.json").read_text("utf-8")
    assert accepted(json.loads(stored)) == to_coq(stored)


def test_structures_links_and_lemmas(certify, accepted):
    text = accepted(certify((ROOT / "tests/coq/structures.frac").read_text("utf-8")))
    assert "Lemma" not in text.partition("Section Theorems")[2], "each used theorem is there already"
    for rule in ("Instance", "Rewrite", "Congruence", "over_modular", "coprime_nonzero"):
        assert rule in text.partition("End Fracalg.")[2]


def test_a_used_theorem_that_the_certificate_does_not_list(certify, accepted):
    whole = certify(
        "theorem half\n assume 2x = 2y\n show x = y\n"
        "theorem user\n assume 2a = 2b^2\n use half(x = a, y = b^2)\n show a = b^2 using half, 1"
    )
    statement = whole["statement"][whole["statement"].index("theorem user") :]
    assert "Lemma half :" in accepted({**whole, "statement": statement, "proofs": whole["proofs"][1:]})


@pytest.mark.parametrize(
    "changes",
    [
        [("  x = y.", "  x = - y.")],
        [("  2 <> 0 ->", "  3 <> 0 ->")],
        [("  2 <> 0 ->", "  3 <> 0 ->"), ("field_check [2]", "field_check [3]")],
        [
            ("  x = y.", "  x = x + y."),
            ("goal := (Equal (Var 1) (Var 2))", "goal := (Equal (Var 1) (Add (Var 1) (Var 2)))"),
        ],
    ],
    ids=["goal", "hypothesis", "characteristic and data", "goal and data"],
)
def test_a_falsified_export_fails(coqc, changes):
    checker, end, rest = to_coq(prove("x = y", ["2x = 2y"]).certificate).partition("End Fracalg.")
    for true, false in changes:
        assert rest.count(true) == 1
        rest = rest.replace(true, false)
    process = coqc(checker + end + rest)
    assert process.returncode != 0
    assert "while it is expected to have type" in " ".join(process.stderr.split())


def test_a_falsified_certificate_is_not_exported():
    certificate = prove("x = y", ["2x = 2y"]).certificate
    with pytest.raises(CertificateError):
        to_coq({**certificate, "statement": certificate["statement"].replace("show x = y", "show x = -y")})


def test_theorems_over_one_finite_field(accepted, certify):
    stored = json.loads((ROOT / "tests/stored/finite-field-1.json").read_text("utf-8"))
    more = certify("""
theorem in_characteristic
  over 1019
  show (a + b)^1019 = a^1019 + b^1019
theorem norm_is_zero
  over GF(1019)
  assume a^2 + b^2 = 0
  show a = 0
theorem user
  over GF(1019)
  function f
  assume h: (t/y)^2 + f(t)^2 = 0
  use norm_is_zero(a = t/y, b = f(t))
  use in_characteristic(a = t, b = y)
  show t = 0
theorem characters
  over GF(1019)
  show (x/y)^509 y^509 = x^509
theorem long_prime
  over GF(2^61 - 1)
  show x^2 != -1
""")
    text = accepted(join([stored, more]))
    assert "(forall t : K, t ^ 43 = t) ->" in text


@pytest.mark.parametrize("change", [("x ^ 3 + 7", "x ^ 3 + 8"), ("t ^ 43 = t", "t ^ 1849 = t")])
def test_a_changed_theorem_over_one_finite_field_fails(coqc, change):
    text = to_coq(prove("y != 0", ["y^2 = x^3 + 7"], over="GF(43)").certificate)
    assert change[0] in text and coqc(text.replace(*change)).returncode
