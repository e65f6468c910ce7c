import csv
import itertools
import random
import re
import shutil
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

import fracalg
from fracalg.curves.formulas import formula_files, verify_formula, verify_formulas

FLIP = "weierstrass/weighted/negation/flip-w"


def test_one_bad_file_costs_only_itself(tree, edited):
    edited(FLIP, "-W1", "-Z1")
    edited("weierstrass/weighted/scaling/invert", "W3 = 1", "W3 = 2")
    (tree / "hessian/plane/variables").unlink()
    seen = {}
    results = verify_formulas([tree, tree / "absent"], jobs=2, on_result=seen.__setitem__)
    assert [result.name for result in results] == [*formula_files(tree), str(tree / "absent")]
    assert seen == dict(enumerate(results))
    failed = {Path(result.name).name: result.verdict for result in results if not result}
    assert failed == {"rotated": "error", "flip-w": "error", "invert": "refuted", "absent": "error"}


def test_what_comes_through_an_executor_is_checked_here(database, edited):
    proved = verify_formula(database / FLIP)

    class Faulty(ThreadPoolExecutor):
        def submit(self, function, *args):
            return super().submit(lambda: function(*args)._replace(value=replace(proved, name="elsewhere")))

    with Faulty(1) as executor:
        right, wrong = verify_formulas([database / FLIP, edited(FLIP, "-W1", "W1")], executor=executor)
    assert right == proved
    assert wrong.verdict == "unknown" and "not a proof of this formula" in wrong.message


@pytest.mark.parametrize("dialect", ["published", "pyecsca"])
def test_the_whole_database_agrees_with_its_table(shared, dialect):
    top = shared / "efd" / dialect
    with open(top.with_suffix(".tsv"), newline="") as file:
        table = {row[0]: (row[1], row[2]) for row in list(csv.reader(file, delimiter="\t"))[1:]}
    results = {Path(path).relative_to(top).as_posix(): verify_formula(path) for path in formula_files(top)}
    verdicts, doubles = {"proved": "correct", "error": "malformed"}, {True: "yes", False: "no", None: "-"}
    assert {name: (verdicts.get(r.verdict), doubles[r.doubles]) for name, r in results.items()} == table
    assert sum(len(result.warnings) for result in results.values()) == (74 if dialect == "pyecsca" else 0)
    for result in random.Random(0).sample([result for result in results.values() if result], 20):
        assert fracalg.check(result.certificate)[0].statement.name == result.operation


def test_changed_formulas_of_the_database_are_refuted(shared, tmp_path):
    top = shutil.copytree(shared / "efd" / "published", tmp_path / "published", copy_function=shutil.copyfile)
    for path in map(Path, random.Random(1).sample(formula_files(top), 30)):
        text = path.read_text()
        output = re.findall(r"compute ([XY][345]) ", text)[-1]
        path.write_text(f"{text}\ncompute {output} = 2 {output}\n")
        assert verify_formula(path).verdict == "refuted", path


def test_the_conditions_tell_exactly_where_an_output_is_invalid(database):
    """In a small field, where exceptional inputs are common, with arithmetic of the test's own."""
    prime, exceptional = 11, 0
    conditions = verify_formula(database / "hessian/plane/addition/rotated").exceptional
    codes = [compile(text.replace("^", "**"), "condition", "eval") for text in conditions]
    curve = [(u, v) for u in range(prime) for v in range(prime) if (1 + u**3 + v**3 - 5 * u * v) % prime == 0]
    for (u1, v1), (u2, v2) in itertools.product(curve, repeat=2):
        a1, b1, c1, a2, b2, c2 = 2 * u1, 2 * v1, 2, 3 * u2, 3 * v2, 3
        inputs = {"A1": a1, "B1": b1, "C1": c1, "A2": a2, "B2": b2, "C2": c2}
        invalid = (a2 * c2 * a1**2 - b1 * c1 * b2**2) % prime == 0
        assert invalid == any(eval(code, inputs) % prime == 0 for code in codes)
        exceptional += invalid
    assert 0 < exceptional < len(curve) ** 2
