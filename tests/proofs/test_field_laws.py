import inspect
import json

import pytest

from fracalg import ZZ, Fraction, Prefraction, check
from fracalg.fractions import algorithms
from proofs import field_laws


@pytest.mark.parametrize("law", field_laws.LAWS)
def test_each_law_has_a_proof_in_every_characteristic(law):
    results = list(field_laws.results(law))
    assert results
    assert all(map(field_laws.holds, results))


def test_the_facts_about_gcds_are_not_contradictory():
    for law in ("coprime_sum", "coprime_product", "cancelled_sum", "cancelled_product"):
        for statement in field_laws.obligations(law)[0]:
            assert field_laws.prove(statement).verdict == "proved"


def test_the_script_writes_a_certificate(tmp_path, capsys):
    assert field_laws.main([str(tmp_path / "laws.json")]) == 0
    names = {theorem.statement.name for theorem in check(json.loads((tmp_path / "laws.json").read_text()))}
    assert {"coprime_sum_is_coprime_1", "equality_is_transitive_coverage"} <= names
    assert "coprime_sum_is_coprime_1: proved" in capsys.readouterr().out


def break_function(monkeypatch, name, right, wrong):
    source = inspect.getsource(getattr(algorithms, name))
    assert right in source
    namespace = dict(vars(algorithms))
    exec("from __future__ import annotations\n" + source.replace(right, wrong), namespace)
    monkeypatch.setattr(algorithms, name, namespace[name])


@pytest.mark.parametrize(
    ("name", "right", "wrong", "failing"),
    [
        (
            "coprime_sum",
            "(R.exact_div(s, h), R.mul(R.mul(e1, e2), R.exact_div(g, h)))",
            "(s, R.mul(R.mul(e1, e2), g))",
            "coprime_sum_is_coprime",
        ),
        ("coprime_sum", "R.exact_div(g, h)", "g", "coprime_sum_equals"),
        ("coprime_sum", "R.mul(n2, e1)", "R.mul(n2, e2)", "coprime_sum_equals"),
        ("coprime_sum", "R.gcd(s, g)", "R.gcd(s, e1)", "coprime_sum_never_raises"),
        ("coprime_product", "R.exact_div(d1, h)", "d1", "coprime_product_equals"),
        (
            "coprime_product",
            "(above, R.mul(R.exact_div(d1, h), R.exact_div(d2, g)))",
            "(R.mul(above, h), R.mul(d1, R.exact_div(d2, g)))",
            "coprime_product_is_coprime",
        ),
        ("coprime_product", "R.exact_div(d2, g)))", "R.exact_div(n1, g)))", "coprime_product_has_a_nonzero"),
        ("normalized", "R.exact_div(a[0], unit)", "a[0]", "coprime_inverse_equals"),
        ("normalized", "canonical_unit(a[1])", "canonical_unit(a[0])", "coprime_sum_never_divides"),
        ("cancelled", "(R.exact_div(a[0], g), R.exact_div(a[1], g))", "a", "cancelled_sum_is_coprime"),
        ("plain_sum", "R.mul(n2, d1)", "R.mul(n2, d2)", "sum_is_commutative"),
        ("plain_sum", "R.mul(d1, d2)", "R.add(d1, d2)", "denominators_are_not_zero"),
        ("plain_product", "R.mul(a[1], b[1])", "a[1]", "product_respects_equality"),
        ("negation", "R.neg(a[0]), a[1]", "R.neg(a[0]), R.neg(a[1])", "negation_is_an_inverse"),
        ("plain_inverse", "a[1], a[0]", "a[0], a[1]", "all_but_zero_have_inverses"),
        ("plain_inverse", "is_zero(a[0])", "is_zero(R.add(a[0], a[1]))", "all_but_zero_have_inverses_never"),
        ("cross_equal", "R.mul(b[0], a[1])", "R.mul(b[0], b[1])", "sum_respects_equality"),
        ("cross_equal", "R.equal(R.mul(a[0], b[1]), R.mul(b[0], a[1]))", "True", "one_is_not_zero"),
        ("coprime_equal", " and ", " or ", "coprime_equal_is_sound"),
    ],
)
def test_a_broken_formula_is_refuted(monkeypatch, name, right, wrong, failing):
    break_function(monkeypatch, name, right, wrong)
    (law,) = (law for law in field_laws.LAWS if failing.startswith(law) and law != "negation")
    refuted = [result.name for result in field_laws.results(law) if result.verdict == "refuted"]
    assert any(name.startswith(failing) for name in refuted)


def test_the_proved_code_is_what_the_fraction_fields_run(monkeypatch):
    fields = {
        "plain": Prefraction(ZZ),
        "cancelled": Fraction(ZZ, arithmetic="cancel-afterwards"),
        "coprime": Fraction(ZZ, arithmetic="optimised"),
    }
    for prefix, field in fields.items():
        a, b = field(1, 2), field(1, 3)
        with monkeypatch.context() as patch:
            patch.setattr(getattr(algorithms, f"{prefix}_sum"), "__code__", (lambda R, a, b: a).__code__)
            patch.setattr(getattr(algorithms, f"{prefix}_product"), "__code__", (lambda R, a, b: b).__code__)
            assert (a + b, a * b) == (a, b)
