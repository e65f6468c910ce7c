import pickle

from hypothesis import given, settings
from hypothesis import strategies as st

from fracalg.terms import Statement, graph, parse_expression, parse_formula, parse_theorems, to_text

NAMES = ["x", "y", "e", "e2", "E", "x0", "xff", "t1", "sin", "α", "y'", "_", "show", "theorem", "let"]


def compound(parts):
    several = st.lists(parts, min_size=2, max_size=4)
    return st.one_of(
        several.map(lambda args: graph.add(*args)),
        several.map(lambda args: graph.multiply(*args)),
        parts.map(graph.negate),
        st.builds(graph.divide, parts, parts),
        st.builds(graph.power, parts, st.integers(-3, 3) | st.integers()),
        st.builds(graph.call, st.just("f"), parts, parts),
    )


def joined(parts):
    several = st.lists(parts, min_size=2, max_size=3)
    return several.map(lambda args: graph.all_of(*args)) | several.map(lambda args: graph.any_of(*args))


leaves = st.sampled_from(NAMES).map(graph.variable) | st.integers(0, 10**25).map(graph.number)
expressions = st.recursive(leaves, compound, max_leaves=12)
relations = st.builds(graph.equal, expressions, expressions) | st.builds(graph.unequal, leaves, expressions)
formulas = st.recursive(relations, joined, max_leaves=4)


@settings(max_examples=300)
@given(expressions)
def test_an_expression_reads_back_as_itself(term):
    assert parse_expression(to_text(term), functions=["f"]) is term


@settings(max_examples=50)
@given(formulas)
def test_a_formula_reads_back_as_itself(formula):
    assert parse_formula(to_text(formula), functions=["f"]) is formula
    assert graph.opposite(graph.opposite(formula)) is formula


@settings(max_examples=50)
@given(formulas, st.lists(relations, max_size=2), expressions, st.sampled_from(["field", 7, 2**255 - 19]))
def test_a_statement_reads_back_with_its_meaning(goal, hypotheses, defined, over):
    statement = Statement(goal, [goal, *hypotheses], over, "a name", [("d", defined)])
    (read,) = parse_theorems(str(statement))
    assert (read.goal, read.hypotheses, read.over, read.name) == (goal, statement.hypotheses, over, "a name")
    assert set(read.divisors) == set(statement.divisors)
    assert pickle.loads(pickle.dumps(statement)) == statement
