import copy
import random

import pytest

from fracalg import FracalgError, check, limits, prove
from fracalg.terms import parse_statement
from tests.prover import oracle


def assert_right(result, goal, hypotheses, primes):
    assert result.verdict != "unknown", (goal, hypotheses, result)
    if result.verdict == "refuted":
        found = result.counterexample
        assert oracle.outcome(goal, hypotheses, dict(found), found.field) is False
    if result:
        assert check(result.certificate)[0].statement.goal is result.statement.goal
        for p in set(primes) - set(result.excluded_characteristics):
            assert False not in oracle.outcomes_modulo(p, goal, hypotheses), (goal, hypotheses, p)


@pytest.mark.parametrize("p", [2, 3, 5])
def test_verdicts_modulo_a_prime_survive_enumeration(p):
    draw, verdicts = random.Random(p), set()
    for _ in range(150):
        goal, hypotheses = oracle.statement(draw)
        result = prove(goal, hypotheses, p)
        assert_right(result, goal, hypotheses, [p])
        if result.verdict == "vacuous":
            assert oracle.outcomes_modulo(p, goal, hypotheses) == {None}
        verdicts.add(result.verdict)
    assert verdicts == {"proved", "refuted", "vacuous"}


def test_over_all_fields_just_the_failing_characteristics_are_excluded():
    draw, exclusions = random.Random(0), 0
    for _ in range(200):
        goal, hypotheses = oracle.statement(draw)
        result = prove(goal, hypotheses)
        assert_right(result, goal, hypotheses, [2, 3])
        for p in result.excluded_characteristics:
            exclusions += 1
            assert not prove(goal, hypotheses, p)
    assert exclusions


def places(data):
    for key, value in list(data.items() if isinstance(data, dict) else enumerate(data)):
        yield data, key
        if isinstance(value, dict | list):
            yield from places(value)


def mutate(proof, draw):
    holder, key = draw.choice(list(places(proof)))
    other, other_key = draw.choice(list(places(proof)))
    if draw.random() < 0.2:
        del holder[key]
    elif isinstance(holder[key], int):
        holder[key] += draw.choice([-2, -1, 1, 2])
    else:
        holder[key] = draw.choice(
            [copy.deepcopy(other[other_key])] * 4 + ["0", "1", "=", "!=", None, [], 0.0]
        )


def test_no_mutation_of_a_certificate_establishes_a_false_statement():
    draw, attempts = random.Random(1), 0
    while attempts < 2000:
        goal, hypotheses = oracle.statement(draw)
        result = prove(goal, hypotheses, 3)
        if not result:
            continue
        # A neighbour of the true statement that is false, so that the proof nearly fits it.
        texts = [goal, *hypotheses]
        place = draw.randrange(len(texts))
        old, new = draw.choice(
            [("==", "!="), ("!=", "=="), ("+", "-"), ("x", "y"), (" or ", " and "), ("0", "1")]
        )
        texts[place] = texts[place].replace(old, new, 1)
        if False not in oracle.outcomes_modulo(3, texts[0], texts[1:]):
            continue
        for mutations in [0] + [1, 2, 3] * 22:
            attempts += 1
            certificate = copy.deepcopy(result.certificate)
            certificate["statement"] = str(parse_statement(texts[0], texts[1:], 3))
            for _ in range(mutations):
                if certificate["proofs"][0]:
                    mutate(certificate["proofs"][0], draw)
            with limits.using(kernel_work=100_000), pytest.raises(FracalgError):
                check(certificate)
