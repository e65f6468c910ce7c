"""States what a database formula claims as ideal membership, in Singular's language.

Singular computes a Gröbner basis of the hypotheses over the rationals. Each goal's numerator must reduce
to zero, and each output's divisor must not. Linear hypotheses, such as X1 = x1 Z1^2, are substituted
first, as an expert would: with them as they are written, Singular does not finish in a minute.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from fracalg.curves.formulas import claims
from fracalg.curves.formulas.formula import read_formula
from fracalg.curves.formulas.sources import load
from fracalg.terms import Term, graph

_Pair = tuple[str, str]


def _times(*factors: str) -> str:
    return "*".join(factor for factor in factors if factor != "1") or "1"


def _parts(term: Term, arguments: Sequence[_Pair]) -> _Pair:
    if term.op == graph.NUMBER:
        return str(term.value), "1"
    (n, d), *rest = arguments
    if term.op == graph.NEGATION:
        return f"-{n}", d
    if term.op == graph.POWER:
        n, d = (part if part == "1" else f"{part}^{abs(term.value)}" for part in (n, d))
        return (n, d) if term.value >= 0 else (d, n)
    if term.op == graph.QUOTIENT:
        return _times(n, rest[0][1]), _times(d, rest[0][0])
    if term.op == graph.PRODUCT:
        return _times(*(n for n, _ in arguments)), _times(*(d for _, d in arguments))
    sign = "+" if term.op == graph.SUM else "-"
    for m, e in rest:
        n, d = f"({_times(n, e)}{sign}{_times(m, d)})", _times(d, e)
    return n, d


class _Program:
    """Gives each term a numerator and a denominator, shared terms once. An equation is its difference."""

    def __init__(self, names: Sequence[str]) -> None:
        self.lines = [f"ring R=0,(t,{','.join(f'v{index}' for index in range(len(names)))}),dp;"]
        self.known = {graph.variable(name): (f"v{index}", "1") for index, name in enumerate(names)}

    def fraction(self, root: Term) -> _Pair:
        for term in graph.walk([root], lambda term: term not in self.known):
            if term not in self.known:
                n, d = _parts(term, [self.known[argument] for argument in term.args])
                self.known[term] = self._named(n), self._named(d)
        return self.known[root]

    def _named(self, text: str) -> str:
        if text == "1":
            return text
        name = f"p{len(self.lines)}"
        self.lines.append(f"poly {name} = {text};")
        return name


def _solved(equation: Term, candidates: set[Term]) -> dict[Term, Term]:
    """For `V = e` or `e = V/w`, with V a candidate: the value of V."""
    left, right = equation.args
    if left in candidates:
        return {left: right}
    if right.op == graph.QUOTIENT and right.args[0] in candidates:
        return {right.args[0]: graph.multiply(left, right.args[1])}
    return {}


def _substituted(claim: claims.Claim) -> tuple[list[Term], Term]:
    setting = claim.setting
    inputs = {*setting.parameters, *(variable for point in setting.inputs.values() for variable in point)}
    terms = [*setting.hypotheses, claim.statement.goal]
    for index in range(len(setting.hypotheses)):
        if value := _solved(terms[index], inputs):
            terms[index] = graph.all_of()
            terms = [graph.substitute(term, value) for term in terms]
    return [term for term in terms[:-1] if term.args[0] is not term.args[1]], terms[-1]


def _script(claim: claims.Claim) -> str:
    hypotheses, goal = _substituted(claim)
    names = graph.variable_names([*hypotheses, goal])
    program = _Program(sorted(names, key=lambda name: graph.variable(name) in claim.setting.parameters))
    generators = [program.fraction(hypothesis) for hypothesis in hypotheses]
    ideal = [n for n, _ in generators]
    if (denominator := _times(*(d for _, d in generators))) != "1":
        ideal.append(f"1-t*{denominator}")
    goals = [term for term in graph.walk([goal], lambda term: term.op == graph.AND) if term.op == graph.EQUAL]
    divisors = dict.fromkeys(filter(None, (graph.divisor_of(equation.args[1]) for equation in goals)))
    tests = [f"reduce({program.fraction(divisor)[0]},G)!=0" for divisor in divisors]
    tests += [f"reduce({program.fraction(equation)[0]},G)==0" for equation in goals]
    deciding = [f"ideal G=std(ideal({','.join(ideal)}));", "ok=1;", *(f"if(ok){{ok=({t});}}" for t in tests)]
    return "\n".join([*program.lines, *deciding, "kill R;", "answer=answer+string(ok);"])


def session(paths: Iterable[str]) -> str:
    """It prints a line for each formula: 1 if it is right, and then for an addition, 1 if it doubles."""
    lines = ["int ok; string answer;"]
    for path in paths:
        formula = read_formula(load(path, None))
        lines += ['answer="";', _script(claims.correctness(formula))]
        if formula.operation == "addition":
            lines.append(_script(claims.doubling_by_addition(formula)))
        lines.append("answer;")
    return "\n".join(lines)
