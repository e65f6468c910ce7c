"""Proofs written out here, for the uses of the kernel's rules that the search seldom makes."""

from fracalg.kernel.translation import numbered_subterms
from fracalg.prover.certificates import certificate_of, join
from fracalg.terms import parse_expression, parse_statement

FUNCTIONS = ["f"]
HUGE = "(x+y+1)^1000000"


def written(goal, assume, variables, steps, over="field", **extra):
    """In `steps`, a set stands for the number of the one subterm whose text it holds."""
    statement = parse_statement(goal, assume, over, functions=FUNCTIONS)

    def number(text):
        return numbered_subterms(statement).index(parse_expression(text, functions=FUNCTIONS))

    def proof(steps):
        steps = [[number(*arg) if isinstance(arg, set) else arg for arg in step] for step in steps]
        return {"variables": [number(text) for text in variables.split()], "steps": steps}

    if "primes" in extra:
        extra["primes"] = {prime: proof(modular) for prime, modular in extra["primes"].items()}
    return certificate_of(statement, proof(steps) | extra)


def clash(*steps):
    """The steps, whose last fact is the goal, and then the contradiction."""
    count = len(steps)
    return [*steps, ["goal"], ["combine", count, [["-1", count - 1]]]]


def test_every_rule(accepted):
    halve = clash(["integer", "-12"], ["hypothesis", 0], ["cancel", 1, 0, "v1"])
    split = [["hypothesis", 0], ["suppose", "=", "v1"], ["combine", 0, [["-v2", 1]]], ["discharge", 1, 2]]
    root = [["hypothesis", 0], ["suppose", "!=", "v1"], ["product", [[1, 3]]], ["combine", 2, [["-1", 0]]]]
    cases = [["hypothesis", 0], ["goal"], ["option", 0, 0], ["combine", 1, [["-v2", 2]]], ["option", 0, 1]]
    cases += [["combine", 1, [["-v1", 4]]], ["cases", 0, [3, 5, 3]]]
    nonzero = [["goal"], ["combine", 1, [["-1", 2]]]]
    calls = [f"f(x,{HUGE})", f"f(y,{HUGE})"]
    congruence = [["hypothesis", 0], ["combine", None, []], ["congruence", {calls[0]}, {calls[1]}, [0, 1]]]
    rewrite = [["hypothesis", 0], ["reflexive", "v1*v2"], ["rewrite", 1, 1, [[0, 1, "v1", "1"]]], ["goal"]]
    rewrite.append(["rewrite", 3, 0, [[2, 0, "1", "1"]]])
    by_prime = {"3": clash(["hypothesis", 1])}
    certificates = [
        written("x = 0", ["-12x = 0", "4x = 0"], "x", halve, excluded=["2"], primes=by_prime),
        written("x = 0", ["-12x = 0"], "x", halve, 2**255 - 19),
        written("x != 0", ["x y != 0"], "x y", [*split, ["goal"], ["combine", 3, [["-1", 4]]]], "ring"),
        written("x = 0", ["x^3 = 0"], "x", clash(*root, ["discharge", 1, 3])),
        written("x y = 0", ["x = 0 or y = 0 or x = 0"], "x y", cases, "ring"),
        written("x != 0", ["x y != 0"], "x y", [["hypothesis", 0], ["factor", 0, "v1", "v2"], *nonzero]),
        written("x != 0", ["y/x = 1"], "x", [["divisor", {"y/x"}], ["goal"], ["combine", 0, [["-1", 1]]]]),
        written("x^-2 x^2 = 1", [], "x x^-2", clash(["definition", {"x^-2"}])),
        written("x - y = x + (-1) y", [], "x y -y", clash(["definition", {"-y"}])),
        written("x + y = y + x", [], "x y", [["definition", {"x+y"}], ["goal"]]),
        written("2 = 1 + 1", [], "2", clash(["definition", {"2"}])),
        written(f"{HUGE} = {HUGE}", [], "", [["goal"]]),
        written(" = ".join(calls), ["x = y"], f"x y {' '.join(calls)}", clash(*congruence)),
        written("x y = x x", ["x = y"], "x y", rewrite, "monoid"),
        written(
            "x = 0",
            ["y = 1 and (y = 2 and (x = 0 and y = 3))"],
            "x",
            clash(["hypothesis", 0], ["part", 0, 1], ["part", 1, 1], ["part", 2, 0]),
        ),
    ]
    accepted(join(certificates))
