import copy
import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

from fracalg import FracalgError, check, limits, prove
from fracalg.errors import CertificateError, InputError, LimitError
from fracalg.kernel import Theorem
from fracalg.prover.certificates import join

STORED = Path(__file__).parents[1] / "stored"


def test_the_stored_certificate_of_format_1_is_accepted_without_flint():
    program = (
        "import sys; sys.modules['flint'] = None\n"
        "from fracalg import check\n"
        "theorems = check(open(sys.argv[1], 'rb').read())\n"
        "assert not [name for name in sys.modules if name.startswith('fracalg.prover')]\n"
        "print([(t.statement.name, t.excluded_characteristics) for t in theorems])"
    )
    output = subprocess.check_output(
        [sys.executable, "-c", program, STORED / "certificate-1.json"], text=True
    )
    assert output.strip() == str(
        [("doubling", (2,)), ("roots", ()), ("functions", ()), ("by_prime", ()), ("large_prime", ())]
    )


def test_the_stored_theorem_file_still_says_the_same():
    from fracalg.terms import parse_theorems, read_text

    statements = parse_theorems(read_text(STORED / "theorems-1.frac"))
    theorems = check((STORED / "certificate-1.json").read_text("utf-8"))
    assert [theorem.statement for theorem in theorems] == statements


def test_certificates_join_and_survive_json():
    results = [prove("x/x = 1", name="one"), prove("x = y", ["2x = 2y"], name="two")]
    theorems = check(json.dumps(join(result.certificate for result in results)))
    assert [theorem.statement for theorem in theorems] == [result.statement for result in results]


def test_a_theorem_without_its_proof_is_rejected():
    certificate = prove("x = x").certificate
    certificate["statement"] += "theorem extra\n  show 0 = 1\n"
    with pytest.raises(CertificateError, match="each theorem needs one proof"):
        check(certificate)


@pytest.mark.parametrize(
    "text",
    [
        "",
        "[]",
        "[" * 100_000,
        "1" * 5000,
        b"\xff\xfe\x00",
        '{"format": 2, "statement": ""}',
        '{"format": true, "statement": "theorem t\\n show x = x", "proofs": [{}]}',
        '{"format": 1, "statement": "theorem t\\n show 0 = 1", "statement": "theorem t\\n show x = x"}',
    ],
    ids=range(8),
)
def test_what_is_no_certificate_is_bad_input(text):
    with pytest.raises(InputError):
        check(text)


def test_only_the_kernel_makes_a_theorem():
    (theorem,) = check(prove("x = x").certificate)
    with pytest.raises(FracalgError):
        Theorem()
    with pytest.raises(FracalgError):
        type("Forged", (Theorem,), {})
    with pytest.raises(AttributeError):
        theorem.statement = None
    assert pickle.loads(pickle.dumps(theorem)).statement == theorem.statement
    with pytest.raises(CertificateError):
        pickle.loads(pickle.dumps(theorem).replace(b"steps", b"stops"))


@pytest.mark.parametrize(
    "steps",
    [
        [["suppose", "!=", "v1 + 3"], ["product", [[0, 10**30]]]],
        [["integer", "3"], ["product", [[0, 10**30]]]],
        [["integer", "3"], *(["product", [[number, 1], [number, 1]]] for number in range(60))],
        [["suppose", "!=", "v1 + 3"], *(["product", [[number, 1], [number, 1]]] for number in range(60))],
    ],
)
def test_the_work_that_a_certificate_can_cause_is_bounded(steps):
    certificate = copy.deepcopy(prove("x + 0 = x").certificate)
    certificate["proofs"][0]["steps"] = steps
    with limits.using(kernel_work=200_000), pytest.raises(LimitError):
        check(certificate)
