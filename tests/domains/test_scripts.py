"""The scripts in domains/, run as a user runs them."""

import ast
import fractions
import math
import runpy
import sys
from pathlib import Path

import pytest

import fracalg

FOLDER = Path(__file__).parents[2] / "domains"


@pytest.fixture
def run(capsys, monkeypatch):
    def output(name, *arguments):
        monkeypatch.setattr(sys, "argv", [name, *arguments])
        runpy.run_path(str(FOLDER / f"{name}.py"), run_name="__main__")
        return capsys.readouterr().out

    return output


@pytest.mark.parametrize(
    ("name", "facts", "determinant"),
    [
        ("sqrt_minus_five", ["needs a gcd", "the inverse is exact: True"], "11 + r"),
        ("integer_constant_term", ["2^100 divides x: True", "needs unique factorisation"], "x - 6"),
        ("eisenstein", ["3/(1 - w) = 2 + w"], "-3 - 6*w"),
    ],
)
def test_each_ring_ends_in_its_determinant(run, name, facts, determinant):
    text = run(name)
    assert all(fact in text for fact in facts)
    assert "False" not in text
    assert text.endswith(f"\ndet = {determinant}\n")


def test_cauchy(run):
    assert "equals Cauchy's formula: True" in run("cauchy")


def test_three_arithmetics(run):
    lines = run("three_arithmetics", "--terms", "200").splitlines()
    assert f"sum = {float(sum(fractions.Fraction(1, k) for k in range(1, 201))):.12f}..." in lines
    digits = [[int(word) for word in line.strip("[]").split()] for line in lines if line.startswith("[")]
    assert len(digits) == 10
    assert lines[-1] == f"det = {fracalg.Matrix(fracalg.ZZ, digits).det('flint')}"
    never, afterwards, optimised = (
        [int(n.replace(",", "")) for n in line.split()[-4:-1]] for line in lines[2:5]
    )
    assert never[0] > afterwards[0] == optimised[0]
    assert afterwards[2] > optimised[2] > never[2] == 0


def test_the_circuit_is_a_butterworth_filter(run):
    lines = run("circuit").splitlines()
    corner = 1 / (2 * math.pi * 10_000 * math.sqrt(20e-9 * 10e-9))
    for line, hertz in zip(lines[-3:], (100, 1000, 10_000), strict=True):
        assert float(line.split()[-2]) == pytest.approx(-10 * math.log10(1 + (hertz / corner) ** 4), abs=0.06)


def test_the_game_of_tennis_by_counting_its_ends(run):
    text = run("markov_chain").splitlines()[0].split("probability ")[1].rstrip(".")
    field = fracalg.Fraction(fracalg.ZZ["p"])
    p = field("p")
    from_deuce = p**2 / (1 - 2 * p * (1 - p))
    assert field(text) == p**4 * (1 + 4 * (1 - p) + 10 * (1 - p) ** 2) + 20 * p**3 * (1 - p) ** 3 * from_deuce


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.py")), ids=lambda path: path.stem)
def test_scripts_import_only_public_names(path):
    imports = [
        node for node in ast.walk(ast.parse(path.read_text("utf-8"))) if isinstance(node, ast.ImportFrom)
    ]
    ours = [node for node in imports if node.module.startswith("fracalg")]
    assert [node.module for node in ours] == ["fracalg"]
    assert {alias.name for alias in ours[0].names} <= set(fracalg.__all__)
