"""The steps of a proof that the kernel has accepted, as steps of the checker, number for number."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any

from fracalg.errors import InputError
from fracalg.kernel.equations import Words
from fracalg.kernel.horner import RANK_BITS, RANK_MASK, Arithmetic, Form
from fracalg.kernel.translation import Translation
from fracalg.prover.coq import data
from fracalg.prover.coq.parts import Part
from fracalg.prover.coq.problem import Evidence, Problem
from fracalg.terms import graph
from fracalg.terms.graph import Term

_RULES = (
    *("hypothesis", "goal", "divisor", "definition", "part", "option", "cases", "suppose", "discharge"),
    *("combine", "factor", "congruence", "integer", "product", "cancel", "reflexive", "rewrite"),
    *("fermat", "name"),
)


def named_by(part: Part) -> list[Term]:
    """The subterms that a proof takes as variables or asks the definition of."""
    defined = (step[1] for step in part.proof["steps"] if step[0] == "definition")
    return [part.subterms[place] for place in (*part.proof["variables"], *defined) if isinstance(place, int)]


def _by(rule: str, cited: Iterable[int] = ()) -> str:
    return f"By ({rule}) {data.listing(cited)}"


class Refutation:
    """`hypotheses` has the evidence, by number, for at least those that the proof needs.

    Over a finite field, `fermat` names the hypothesis that t^q = t.
    """

    def __init__(
        self, problem: Problem, hypotheses: Mapping[int, Evidence], part: Part, modulus: int, fermat: str = ""
    ) -> None:
        self._problem = problem
        self._hypotheses = hypotheses
        self._modulus = modulus
        self._subterms = part.subterms
        self._fixed = fermat
        self._chosen = chosen = [
            self._subterms[place] if isinstance(place, int) else graph.variable(f"#{number}")
            for number, place in enumerate(part.proof["variables"], 1)
        ]
        self._variables = [*map(problem.variable, chosen)]
        self._polynomials = Translation(chosen, Arithmetic(modulus))
        self._words = Words(chosen, Arithmetic())
        self._known = set(chosen)
        self._expansions: list[int] = []
        self._suppositions: dict[Hashable, tuple[int, str]] = {}
        self._formulas: dict[int, Term] = {}
        self._steps: list[str] = []
        # A name that no step defines may stand for any value.
        defined = {step[1] for step in part.proof["steps"] if step[0] == "name"}
        self._names = {
            number: problem.name(chosen[number - 1], *map(self._read, place if number in defined else "01"))
            for number, place in enumerate(part.proof["variables"], 1)
            if not isinstance(place, int)
        }
        for name, *arguments in part.proof["steps"]:
            if name not in _RULES:
                raise InputError(f"the rule {name} has no Coq proof")
            rule: Callable[..., str] = getattr(self, f"_{name}")
            self._steps.append(rule(*arguments))

    def __str__(self) -> str:
        supposed = data.listing((text for _, text in self._suppositions.values()), ";\n     ")
        steps = data.listing(self._steps, ";\n     ")
        return f"Refutation {data.listing(self._expansions)}\n    {supposed}\n    {steps}"

    def _expand(self, *terms: Term) -> None:
        """Have the checker expand the named subterms that the kernel does."""
        for term in graph.walk(terms, lambda term: term not in self._known):
            if term not in self._known and term in self._problem.named:
                self._expansions.append(self._problem.definition(term))
            self._known.add(term)

    def _expand_sides(self, formula: Term) -> None:
        if formula.op in graph.RELATIONS:
            keeps_sides = formula.op == graph.EQUAL and self._problem.claim.over in ("semiring", "monoid")
            if keeps_sides or formula.args[0] is not formula.args[1]:
                self._expand(*formula.args)

    def _note(self, formula: Term) -> None:
        """The step that is being written gives this formula."""
        self._formulas[len(self._steps)] = formula
        self._expand_sides(formula)

    def _supposition(self, key: Hashable, formula: Callable[[], str]) -> int:
        if key not in self._suppositions:
            self._suppositions[key] = len(self._suppositions), formula()
        return self._suppositions[key][0]

    def _supposed_option(self, option: Term) -> int:
        return self._supposition(option, lambda: self._problem.quote(option))

    def _read(self, text: str) -> str:
        if self._problem.claim.over != "monoid":
            return self._horner(self._polynomials.read(text))
        letters = [self._power(place, exponent) for place, exponent in self._words.read(text)]
        return data.balanced("Mul", letters or ["(Num 1)"])

    def _power(self, place: int, exponent: int) -> str:
        return self._variables[place] if exponent == 1 else data.raised(self._variables[place], exponent)

    def _horner(self, form: Form | int) -> str:
        if isinstance(form, int):
            return f"(Num {self._coefficient(form)})"
        addends = []
        for key, part in form.items():
            if not key:
                addends.append(self._horner(part))
            else:
                power = self._power(-(key & RANK_MASK), key >> RANK_BITS)
                addends.append(power if part == 1 else f"(Mul {power} {self._horner(part)})")
        return data.balanced("Add", addends or ["(Num 0)"])

    def _coefficient(self, value: int) -> str:
        """Modulo a long prime, -1 is far quicker to compute with than p - 1."""
        return data.numeral(value - self._modulus if 2 * value > self._modulus > 0 else value)

    # The kernel's rules, with its arguments.

    def _hypothesis(self, number: int) -> str:
        self._note(self._problem.claim.hypotheses[number])
        evidence = self._hypotheses.get(number)
        if evidence is None:
            return _by("Reflexive (Num 1)")  # the contradiction does not rest on this step
        premise, count = self._problem.given(evidence), len(evidence.conditions)
        return _by(f"Instance {premise} {count}" if count else f"Premise {premise}")

    def _goal(self) -> str:
        self._note(graph.opposite(self._problem.claim.goal))
        return _by("Premise 0")

    def _divisor(self, place: int) -> str:
        divisor = self._subterms[place].args[-1]
        self._expand(divisor)
        return _by(f"Premise {self._problem.nonzero(divisor)}")

    def _definition(self, place: int) -> str:
        term = self._subterms[place]
        self._expand(term, *term.args)
        return _by(f"Premise {self._problem.definition(term)}")

    def _part(self, conjunction: int, number: int) -> str:
        parts = self._formulas[conjunction].args
        self._note(parts[number])
        return _by(f"Part {number} {data.boolean(number == len(parts) - 1)}", [conjunction])

    def _option(self, disjunction: int, number: int) -> str:
        option = self._formulas[disjunction].args[number]
        self._note(option)
        return f"Suppose {self._supposed_option(option)}"

    def _cases(self, disjunction: int, contradictions: list[int]) -> str:
        supposed = map(self._supposed_option, self._formulas[disjunction].args)
        return f"Cases {disjunction} {data.listing(zip(supposed, contradictions, strict=True))}"

    def _suppose(self, relation: str, polynomial: str) -> str:
        formula = f"({'Equal' if relation == graph.EQUAL else 'Unequal'} {self._read(polynomial)} (Num 0))"
        return f"Suppose {self._supposition(len(self._steps), lambda: formula)}"

    def _discharge(self, supposition: int, contradiction: int) -> str:
        return f"Discharge {self._suppositions[supposition][0]} {contradiction}"

    def _combine(self, start: int | None, multiples: list[Any]) -> str:
        cofactors = data.listing(self._read(text) for text, _ in multiples)
        zeros = [place for _, place in multiples]
        return (
            _by(f"Sum {cofactors}", zeros) if start is None else _by(f"Combine {cofactors}", [start, *zeros])
        )

    def _factor(self, nonzero: int, factor: str, cofactor: str) -> str:
        return _by(f"Factor {self._read(factor)} {self._read(cofactor)}", [nonzero])

    def _congruence(self, left: int, right: int, equations: list[int]) -> str:
        first, second = self._subterms[left], self._subterms[right]
        for one, other in zip((first, *first.args), (second, *second.args), strict=True):
            self._expand_sides(graph.equal(one, other))
        return _by(f"Congruence {self._problem.congruence(first, second)}", equations)

    def _integer(self, text: str) -> str:
        return _by(f"Integer {self._coefficient(self._polynomials.read(text)[0])}")

    def _product(self, powers: list[Any]) -> str:
        exponents = data.listing(data.numeral(exponent) for _, exponent in powers)
        return _by(f"Product {exponents}", (place for place, _ in powers))

    def _cancel(self, zero: int, nonzero: int, quotient: str) -> str:
        return _by(f"Cancel {self._read(quotient)}", [zero, nonzero])

    def _fermat(self, number: int) -> str:
        return _by(f"Premise {self._problem.fermat(self._chosen[number - 1], self._fixed)}")

    def _name(self, number: int) -> str:
        return _by(f"Premise {self._names[number]}")

    def _reflexive(self, text: str) -> str:
        return _by(f"Reflexive {self._read(text)}")

    def _rewrite(self, relation: int, side: int, moves: list[Any]) -> str:
        written = data.listing(
            f"({data.boolean(source)}, {self._read(before)}, {self._read(after)})"
            for _, source, before, after in moves
        )
        return _by(f"Rewrite {data.boolean(side)} {written}", [relation, *(move[0] for move in moves)])
