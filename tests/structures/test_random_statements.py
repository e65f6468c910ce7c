"""Random statements and damaged certificates, judged by structures that are written out here."""

import copy
import itertools
import random
import shutil
import subprocess
from functools import cache, reduce
from operator import add, mul, neg

import pytest

from fracalg import check, limits, prove
from fracalg.errors import FracalgError
from fracalg.prover.structures.models import semiring_tables
from fracalg.terms import fold, graph


def residues(n):
    return range(n), 0, 1 % n, lambda a, b: (a + b) % n, lambda a, b: a * b % n, lambda a: -a % n


DUAL_NUMBERS = (
    list(itertools.product(range(2), repeat=2)),
    (0, 0),
    (1, 0),
    lambda a, b: (a[0] ^ b[0], a[1] ^ b[1]),
    lambda a, b: (a[0] & b[0], a[0] & b[1] ^ a[1] & b[0]),
    lambda a: a,
)
RINGS = [*map(residues, (1, 2, 3, 4, 6, 9)), DUAL_NUMBERS]
SEMIRINGS = [
    *RINGS,
    (range(3), 0, 2, max, min, None),
    (range(4), 0, 1, lambda a, b: min(a + b, 3), lambda a, b: min(a * b, 3), None),
    (range(4), 3, 0, min, lambda a, b: min(a + b, 3), None),
]
MAPS = (
    list(itertools.product(range(3), repeat=3)),
    None,
    (0, 1, 2),
    None,
    lambda a, b: tuple(b[i] for i in a),
    None,
)
STRUCTURES = {"ring": RINGS, "semiring": SEMIRINGS, "monoid": [MAPS]}


def value(root, structure, point):
    _, zero, one, add, multiply, negate = structure
    operations = {
        graph.NUMBER: lambda term, _: one if term.value == 1 else reduce(add, [one] * term.value, zero),
        graph.VARIABLE: lambda term, _: point[term.value],
        graph.SUM: lambda _, args: reduce(add, args),
        graph.PRODUCT: lambda _, args: reduce(multiply, args),
        graph.POWER: lambda term, args: reduce(multiply, args * term.value, one),
        graph.NEGATION: lambda _, args: negate(*args),
        graph.EQUAL: lambda _, args: args[0] == args[1],
        graph.UNEQUAL: lambda _, args: args[0] != args[1],
        graph.AND: lambda _, args: all(args),
        graph.OR: lambda _, args: any(args),
    }
    return fold(root, lambda term, args: operations[term.op](term, args))


def goals_where_the_hypotheses_hold(statement):
    for structure in STRUCTURES[statement.over]:
        for values in itertools.product(structure[0], repeat=len(statement.variables)):
            point = dict(zip(statement.variables, values, strict=True))
            if all(value(hypothesis, structure, point) for hypothesis in statement.hypotheses):
                yield value(statement.goal, structure, point)


def side(draw, over, names="xy"):
    def word(longest):
        return "*".join(draw.choices(names, k=draw.randint(0, longest))) or "1"

    if over == "monoid":
        return word(4)
    counts = [1, 1, 1, 2, 3, 0] + ([-1, -2, 6] if over == "ring" else [])
    return " + ".join(f"({draw.choice(counts)})*{word(2)}" for _ in range(draw.randint(1, 2)))


@cache
def random_results(over):
    draw = random.Random(over)

    def formula():
        parts = [f"{side(draw, over)} {draw.choice(['='] * 7 + ['!='])} {side(draw, over)}" for _ in range(2)]
        return draw.choice([parts[0]] * 4 + [" or ".join(parts), " and ".join(parts)])

    def result():
        goal, assume = formula(), [formula() for _ in range(draw.randint(1, 2))]
        if draw.random() < 0.4:
            # A consequence of two equations, or with the wrong relation, nearly one.
            a, b, c, d = (side(draw, over) for _ in range(4))
            assume += [f"{a} = {b}", f"{c} {draw.choice(['=', '=', '=', '!='])} {d}"]
            goal = f"({a})*x*({d}) = ({b})*x*({c})"
        return prove(goal, assume, over)

    with limits.using(kernel_work=100_000):
        return [result() for _ in range(50)]


@pytest.mark.parametrize("over", STRUCTURES)
def test_verdicts_survive_enumeration(over):
    results = random_results(over)
    for result in results:
        statement = result.statement
        if result:
            assert all(goals_where_the_hypotheses_hold(statement)), statement
        elif result.verdict == "vacuous":
            assert not list(goals_where_the_hypotheses_hold(statement)), statement
        elif result.verdict == "refuted":
            one = result.counterexample.evaluate("1")
            structure = None, None if over == "monoid" else one * 0, one, add, mul, neg
            assert all(value(term, structure, result.counterexample) for term in statement.hypotheses)
            assert not value(statement.goal, structure, result.counterexample)
        else:
            assert "kernel_work" in result.reason
    verdicts = [result.verdict for result in results]
    assert min(verdicts.count("proved"), verdicts.count("refuted")) > 10 and verdicts.count("unknown") < 4


@pytest.mark.parametrize("over", ["semiring", "monoid"])
def test_no_proof_serves_a_false_statement(over):
    draw, rejected = random.Random(1), 0
    for result in filter(None, random_results(over)):
        for _ in range(15):
            certificate = copy.deepcopy(result.certificate)
            text = certificate["statement"]
            place = draw.choice([place for place, sign in enumerate(text) if sign in "xy=" and place > 25])
            swapped = {"x": "y", "y": "x", "=": "!="}[text[place]]
            certificate["statement"] = text[:place] + swapped + text[place + 1 :]
            holder = draw.choice(certificate["proofs"][0]["steps"])
            while draw.random() < 0.7 and (inner := [part for part in holder if part and type(part) is list]):
                holder = draw.choice(inner)
            if draw.random() < 0.6:
                holder[draw.randrange(len(holder))] = draw.choice(
                    [0, 1, 2, -1, None, [], {}, "1", "v1", "0", "-v1"]
                )
            try:
                (theorem,) = check(certificate)
            except FracalgError:
                rejected += 1
            else:
                assert all(goals_where_the_hypotheses_hold(theorem.statement)), certificate
    assert rejected > 100


@pytest.mark.parametrize("size", [2, 3, 4])
def test_the_tables_are_semirings(size):
    assert len(semiring_tables(2)) == 2
    for plus, times in semiring_tables(size):
        for a, b, c in itertools.product(range(size), repeat=3):
            assert (plus[0][a], times[1][a], times[0][a]) == (a, a, 0)
            assert times[a][plus[b][c]] == plus[times[a][b]][times[a][c]]
            for table in (plus, times):
                assert table[a][b] == table[b][a] and table[table[a][b]][c] == table[a][table[b][c]]


@pytest.mark.skipif(not shutil.which("Singular"), reason="needs Debian's singular")
def test_ideal_membership_agrees_with_singular():
    draw = random.Random(2)
    problems = []
    for _ in range(60):
        f, g, h = (f"{side(draw, 'ring', 'xyz')} + {side(draw, 'ring', 'xyz')}" for _ in range(3))
        scale, other = draw.choice([1, 1, 37]), draw.choice([1, 37, 41])
        member = f"({side(draw, 'ring', 'xyz')})*({f}) + ({side(draw, 'ring', 'xyz')})*({g})"
        problems.append((member, [f"{scale}*({f})", f"{other}*({g})", h]))
    script = "ring r = integer, (x, y, z), dp;\n" + "".join(
        f"reduce(poly({member}), std(ideal({', '.join(ideal)}))) == 0;\n" for member, ideal in problems
    )
    answers = subprocess.run(
        ["Singular", "-q"], input=script + "quit;", text=True, capture_output=True
    ).stdout
    results = [prove(f"{member} = 0", [f"{f} = 0" for f in ideal], "ring") for member, ideal in problems]
    assert [result.verdict for result in results] == [
        {"1": "proved", "0": "refuted"}[a] for a in answers.split()
    ]
    assert 10 < sum(map(bool, results)) < 50
