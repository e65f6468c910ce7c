import copy
import json
import pickle
from dataclasses import replace
from fractions import Fraction

import pytest

import fracalg
from fracalg import limits
from fracalg.curves.formulas import formula_files, verify_formula
from fracalg.errors import CertificateError
from fracalg.prover.search.division import Division

CHORD = "weierstrass/weighted/addition/chord"
TANGENT = "weierstrass/weighted/doubling/tangent"
TRIPLE = "weierstrass/weighted/tripling/tangent-then-chord"
FLIP = "weierstrass/weighted/negation/flip-w"
INVERT = "weierstrass/weighted/scaling/invert"
DIFFERENTIAL = "weierstrass/line/diffadd/sum-of-roots"
LADDER = "weierstrass/line/ladder/step"
HESSIAN = "hessian/plane/addition/rotated"
QUADRICS = "quadrics/space/addition/without-m-below"
ALL = [CHORD, TANGENT, TRIPLE, FLIP, INVERT, DIFFERENTIAL, LADDER, HESSIAN, QUADRICS]


def test_every_fixture_is_listed_here(database):
    assert formula_files(database) == sorted(str(database / name) for name in ALL)


@pytest.mark.parametrize("name", ALL)
def test_a_right_formula_has_a_certificate_that_the_kernel_accepts(database, name):
    result = verify_formula(database / name)
    assert result, result
    theorems = fracalg.check(json.dumps(result.certificate))
    assert len(theorems) == 1 + bool(result.doubles)
    assert not any(theorem.vacuous for theorem in theorems)
    assert pickle.loads(pickle.dumps(result)).rechecked() == result


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        (CHORD, "run + 2 left", "run + left"),
        (CHORD, "W3 = run W1 W2", "W3 = -run W1 W2"),
        (TANGENT, "p W1^4", "p W1^2"),
        (TRIPLE, "W3 = run W", "W3 = run W1"),
        (FLIP, "-W1", "W1"),
        (INVERT, "W1^-3", "W1^-2"),
        (DIFFERENTIAL, "gap N1", "gap N2"),
        (LADDER, "8 N2", "4 N2"),
        (LADDER, "- D5 N1", "+ D5 N1"),
        (LADDER, "assume D1 = 1\n", ""),
        (HESSIAN, "A2 B2 B1^2", "A2 B2 A1^2"),
        (QUADRICS, "- m S1", "- S1"),
    ],
)
def test_a_wrong_formula_is_refuted_at_a_rational_point(edited, name, old, new):
    result = verify_formula(edited(name, old, new))
    assert result.verdict == "refuted"
    assert not result and result.certificate is None
    if name != QUADRICS:  # its points are rare
        assert all(isinstance(value, Fraction) for value in result.counterexample.values())
    assert "the right point has" in result.message


def test_the_counterexample_holds_up_by_hand(edited):
    result = verify_formula(edited(TANGENT, "p W1^4", "p W1^2"))
    at = {name: Fraction(text) for name, text in result.to_json()["counterexample"].items()}
    p, q, u, v, w = (at[name] for name in ("p", "q", "U1", "V1", "W1"))
    x, y = u / w**2, v / w**3
    assert y**2 == x**3 + p * x + q and 4 * p**3 + 27 * q**2 != 0
    right = ((3 * x**2 + p) / (2 * y)) ** 2 - 2 * x
    computed = ((p * w**2 + 3 * u**2) ** 2 - 8 * u * v**2) / (2 * v * w) ** 2
    assert computed != right
    assert f"x3 = {right}" in result.message


def test_a_counterexample_is_algebraic_when_an_assumption_forces_it(edited):
    result = verify_formula(edited(FLIP, "-W1", "j W1", first="parameter j\nassume j^2 = -1\n"))
    assert result.verdict == "refuted"
    assert result.counterexample.equations
    assert result.counterexample["j"] ** 2 == -1


def test_a_fixed_curve_without_rational_points_still_gets_a_counterexample(edited):
    result = verify_formula(edited(CHORD, "2 left", "left", first="assume p = 0\nassume q = 7\n"))
    assert result.verdict == "refuted"
    assert result.counterexample.evaluate("y2^2 - x2^3") == 7


@pytest.mark.parametrize(
    ("name", "last"),
    [
        (CHORD, "compute U3 = 0\ncompute V3 = 0\ncompute W3 = 0\n"),
        (DIFFERENTIAL, "compute N5 = 0\ncompute D5 = 0\n"),
        (LADDER, "compute N4 = 0\ncompute D4 = 0\n"),
        (QUADRICS, "compute S3 = 0\ncompute C3 = 0\ncompute D3 = 0\ncompute N3 = 0\n"),
        (TANGENT, "compute unused = 1/(U1 - U1)\n"),
        # Zero only because the input is on the curve.
        (
            FLIP,
            "compute k = V1^2 - U1^3 - p U1 W1^4 - q W1^6\n"
            "compute U3 = U3 k^2\ncompute V3 = V3 k^3\ncompute W3 = W3 k\n",
        ),
    ],
)
def test_an_output_that_is_never_a_point_is_refuted(edited, name, last):
    result = verify_formula(edited(name, last=last))
    assert result.verdict == "refuted"
    assert "no point" in result.message
    assert result.counterexample


def test_an_output_that_vanishes_on_one_branch_of_an_assumption_is_refuted(edited):
    scaled = "compute U3 = U3 (j+1)^2\ncompute V3 = V3 (j+1)^3\ncompute W3 = W3 (j+1)\n"
    result = verify_formula(edited(FLIP, first="parameter j\nassume j^2 = 1\n", last=scaled))
    assert result.verdict == "refuted"
    assert result.counterexample["j"] == -1


def test_assumptions_may_split_the_curve_into_branches(edited):
    scaled = "compute k = V1 + 3\ncompute U3 = U3 k^2\ncompute V3 = V3 k^3\ncompute W3 = W3 k\n"
    fixed = "assume p = 0\nassume q = 1\nassume U1 = 2\nassume W1 = 1\n"
    assert verify_formula(edited(FLIP, first=fixed))
    assert verify_formula(edited(FLIP, last=scaled)).counterexample["V1"] == -3


def test_an_extra_coordinate_must_be_right_too(edited):
    edited("weierstrass/weighted/variables", last="variable K\nsatisfying K = p W^4\n")
    assert verify_formula(edited(FLIP, last="compute K3 = K1\n"))
    assert verify_formula(edited(FLIP, "K3 = K1", "K3 = -K1")).verdict == "refuted"


@pytest.mark.parametrize(
    "assumptions",
    [
        "assume W1 = 0",
        "assume 1 = 2",
        "assume W1 = 1\nassume W1 = 2",
        "assume V1 = 0",
        "assume p != p",
        "parameter j\nassume j^2 = 2\nassume j^3 = 3",
    ],
)
def test_contradictory_assumptions_are_vacuous(edited, assumptions):
    result = verify_formula(edited(TANGENT, first=assumptions + "\n"))
    assert result.verdict == "vacuous"
    assert not result and result.certificate is None


def test_assumptions_that_overlap_go_to_the_general_prover(edited):
    path = edited(FLIP, "-W1", "j^2 W1", first="parameter j\nassume j^2 = -1\nassume j^4 = 1\n")
    assert verify_formula(path).rechecked()
    assert verify_formula(edited(FLIP, "j^2 W1", "j^4 W1")).verdict == "refuted"
    assert verify_formula(edited(FLIP, "j^4 W1", "(j^2 + 1) W1")).verdict == "refuted"


@pytest.mark.parametrize(
    "assumptions", ["assume p = 0\nassume q = 0", "parameter t\nassume p = -3 t^2\nassume q = 2 t^3"]
)
def test_a_singular_curve_is_refused(edited, assumptions):
    result = verify_formula(edited(TANGENT, first=assumptions + "\n"))
    assert result.verdict == "error"
    assert "singular" in result.message


def test_conditions_and_characteristics(database, edited):
    chord = verify_formula(database / CHORD)
    assert set(chord.conditions) == set(chord.exceptional) == {"W1", "W2", "U1*W2^2 - W1^2*U2"}
    assert chord.excluded_characteristics == ()
    assert verify_formula(database / TANGENT).excluded_characteristics == (2,)
    scaled = "compute k = 15 (U1 - 1)\ncompute U3 = U3 k^2\ncompute V3 = V3 k^3\ncompute W3 = W3 k\n"
    result = verify_formula(edited(FLIP, last=scaled))
    assert set(result.conditions) == {"W1", "U1 - 1"}
    assert result.excluded_characteristics == (3, 5)
    assert verify_formula(edited(FLIP, first="assume U1 != 1\n")).conditions == ("W1",)


def test_a_characteristic_in_which_the_formula_is_false_is_excluded(edited):
    result = verify_formula(edited(FLIP, "-W1", "-k W1", first="parameter k\nassume 7 k = 7\n"))
    assert result and result.excluded_characteristics == (7,)


def test_doubling_and_the_unified_tag(database, edited):
    honest = verify_formula(database / HESSIAN)
    assert honest.doubles is True and honest.warnings == ()
    assert verify_formula(database / CHORD).warnings == ()
    untrue = verify_formula(edited(CHORD, first="unified\n"))
    assert untrue and untrue.to_json()["doubles"] is False
    assert "unified" in untrue.warnings[0] and "warning" in str(untrue)
    assert "doubles" not in verify_formula(database / TANGENT).to_json()


def test_an_addition_that_excludes_equal_points_does_not_double(edited):
    result = verify_formula(edited(HESSIAN, first="assume u1 != u2\n"))
    assert result and result.doubles is False


def test_the_differential_sum_may_be_numbered_4(edited):
    edited(DIFFERENTIAL, "N5", "N4")
    assert verify_formula(edited(DIFFERENTIAL, "D5", "D4"))


def test_the_law_comes_from_the_shapes_file(tree, edited):
    edited("weierstrass/coordinates", "negation y = -y1", "negation y = y1")
    assert verify_formula(tree / FLIP).verdict == "refuted"


def test_a_faulty_search_cannot_give_proved(database, monkeypatch):
    search = Division.proof
    monkeypatch.setattr(Division, "proof", lambda self: (p := search(self)) | {"steps": p["steps"][:-1]})
    result = verify_formula(database / DIFFERENTIAL)
    assert result.verdict == "unknown" and "kernel rejected" in result.message


def test_rechecking_refuses_what_the_certificate_does_not_show(database, edited):
    chord, tangent = (verify_formula(database / name) for name in (CHORD, TANGENT))
    broken = copy.deepcopy(chord.certificate)
    broken["proofs"][0]["steps"].pop()
    for changes in [
        {"certificate": tangent.certificate},
        {"certificate": broken},
        {"certificate": None},
        {"doubles": True},
        {"name": str(edited(CHORD, "2 left", "left"))},
    ]:
        with pytest.raises(CertificateError):
            replace(chord, **changes).rechecked()


def test_rechecking_refuses_a_true_theorem_about_no_input(edited, monkeypatch):
    from fracalg.curves.formulas.judging import Judge

    path = edited(
        DIFFERENTIAL, last="compute N5 = N5 (N2 - 3)\ncompute D5 = D5 (N2 - 3)\n", first="assume N2 = 3\n"
    )
    with monkeypatch.context() as patch:
        patch.setattr(Judge, "objection", lambda self: None)
        forged = verify_formula(path)
    assert forged and fracalg.check(forged.certificate)
    with pytest.raises(CertificateError, match="no input"):
        forged.rechecked()


SQUARINGS = "compute k = U1 + V1 + W1 + p\n" + "compute k = k^2 + 1\n" * 60


@pytest.mark.parametrize("sign", ["", "-"])
def test_a_huge_formula_is_unknown_or_refuted_and_never_hangs(edited, sign):
    scaled = f"compute U3 = U3 k^2\ncompute V3 = {sign}V3 k^3\ncompute W3 = W3 k\n"
    result = verify_formula(edited(FLIP, last=SQUARINGS + scaled), timeout=1)
    assert result.verdict == "unknown" and result.message


def test_a_long_file_runs_in_a_worker_that_can_be_stopped(edited):
    assert verify_formula(edited(FLIP, first="source " + "long " * 20_000 + "\n"))
    result = verify_formula(edited(FLIP, last="compute U3 = (U3 W1)/W1\n" * 10_000), timeout=0.2)
    assert result.verdict == "unknown" and "time limit" in result.message


def test_a_size_limit_is_named(edited):
    with limits.using(kernel_work=100):
        result = verify_formula(edited(CHORD))
    assert result.verdict == "unknown" and "kernel_work" in result.message


def test_a_long_formula_meets_no_recursion_limit(edited):
    assert verify_formula(edited(FLIP, last="compute U3 = U3 + V1\ncompute U3 = U3 - V1\n" * 1500))


def test_a_stored_result_still_opens_and_checks(database):
    stored = pickle.loads((database.parents[1] / "stored" / "formula-result-1.pickle").read_bytes())
    assert stored.verdict == "proved" and stored.doubles is True and stored.cost["M"] == 12
    assert replace(stored, name=str(database / HESSIAN)).rechecked()
