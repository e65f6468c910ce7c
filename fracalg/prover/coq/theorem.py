"""One Coq theorem: its statement, its proof, and the data that the checker replays for it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from fracalg.kernel.translation import numbered_subterms
from fracalg.prover.coq import data
from fracalg.prover.coq.names import comment
from fracalg.prover.coq.parts import Exported, Part
from fracalg.prover.coq.problem import Evidence, Problem
from fracalg.prover.coq.refutation import Refutation, named_by
from fracalg.prover.coq.scope import Scope, symbols_of
from fracalg.terms import graph
from fracalg.terms.graph import Term
from fracalg.terms.integers import integer_from_text


class TheoremWriter:
    """`store` puts a module in the file and gives its name; `cite` applies a theorem to this structure."""

    def __init__(
        self,
        theorem: Exported,
        scope: Scope,
        store: Callable[[list[str]], str],
        cite: Callable[[Exported], str],
    ) -> None:
        self._theorem, self._statement = theorem, theorem.statement
        self._scope = scope
        self._store = store
        self._cite = cite
        fresh = scope.names.fresh
        self._characteristic = [fresh("P")] if self._statement.characteristic else []
        self._fermat = [fresh("Q")] if self._statement.order else []
        self._nonzero = {term: fresh(f"N{number}") for number, term in enumerate(theorem.nonzero, 1)}
        self._hypotheses = [fresh(f"H{number + 1}") for number in range(len(self._statement.hypotheses))]
        self._proofs = dict(zip(self._statement.hypotheses, self._hypotheses, strict=True))
        for term, name in self._nonzero.items():
            self._proofs.setdefault(graph.unequal(term, graph.number(0)), name)

    def lines(self, keyword: str, parts: Sequence[Part], by_prime: Mapping[str, Any]) -> list[str]:
        """`by_prime` has proofs of the whole statement in characteristics that the parts leave out."""
        scope = self._scope
        lines = [f"{keyword} {self._theorem.name} :", *(f"  {line}" for line in self._claim()), "Proof."]
        bound = [*self._characteristic, *self._fermat, *scope.symbols.values()]
        for term, name in scope.lets.items():
            bound += [name, scope.equations[term]] if term in scope.equations else [name]
        if bound := [*bound, *self._nonzero.values(), *self._hypotheses]:
            lines.append(f"  intros {' '.join(bound)}.")
        bindings = []
        for part in parts:
            instances = [term for _, at in part.sources.values() for term in at.values()]
            bindings += scope.extend(graph.walk([*part.claim.roots, *instances]), part.claim.shared_names())
        whole = Part(self._statement, numbered_subterms(self._statement), {"primes": by_prime}, {})
        proof = self._by_characteristic(
            whole, lambda: data.from_right("Logic.conj", [*map(self._prove, parts)])
        )
        if bindings:
            proof = f"({proof} : {scope.text(self._statement.goal)})"
        return [*lines, "  exact_no_check (" + "\n    ".join([*bindings, proof]) + ").", "Qed."]

    def _claim(self) -> list[str]:
        statement, scope = self._statement, self._scope
        lines = []
        if statement.characteristic:
            lines.append(
                f"Fracalg.characteristic {scope.structure} {data.readable(statement.characteristic)} ->"
            )
        if statement.order:
            name, order = scope.names.fresh("t"), data.readable(statement.order)
            lines.append(f"(forall {name} : {scope.structure}, {name} ^ {order} = {name}) ->")
        binders = [
            f"({name} : {scope.type_of(symbol)})" for symbol, name in scope.symbols.items() if symbol[1]
        ]
        if variables := [name for symbol, name in scope.symbols.items() if not symbol[1]]:
            binders.append(f"({' '.join(variables)} : {scope.structure})")
        if binders:
            lines.append(f"forall {' '.join(binders)},")
        lines += map(scope.binding, scope.lets)
        primes = set(map(graph.number, self._theorem.excluded))
        for term in self._nonzero:
            reason = "excluded characteristic" if term in primes else "divisor"
            lines.append(f"{scope.text(term)} <> 0 ->  {comment(reason)}")
        for label, hypothesis in zip(statement.labels, statement.hypotheses, strict=True):
            lines.append(f"{scope.text(hypothesis)} ->" + (f"  {comment(label)}" if label else ""))
        return [*lines, f"{scope.text(statement.goal)}."]

    def _by_characteristic(self, whole: Part, otherwise: Callable[[], str]) -> str:
        """Each prime with a proof of its own is zero, or else `otherwise` may take it to be non-zero."""
        scope, before, splits = self._scope, self._nonzero, []
        for text, proof in whole.proof.get("primes", {}).items():
            prime = graph.number(integer_from_text(text))
            if prime not in self._nonzero:
                name, shown = scope.names.fresh("Z"), scope.text(prime)
                case = self._replay(whole._replace(proof=proof), "modular", prime.value, [name])
                head = f"Fracalg.zero_or_not {scope.structure} {shown} ({scope.text(whole.claim.goal)})"
                splits.append(f"({head}\n    (fun {name} : {shown} = 0 => {case})\n    ")
                splits.append(f"(fun {name} : {shown} <> 0 => ")
                self._nonzero = {**self._nonzero, prime: name}
        proof = "".join([*splits, otherwise(), ")" * len(splits)])
        self._nonzero = before
        return proof

    def _prove(self, part: Part) -> str:
        claim = part.claim
        if claim.characteristic:
            return self._replay(part, "prime", claim.characteristic, self._characteristic)
        if claim.over != "field":
            return self._replay(part, str(claim.over), 0, [])
        return self._by_characteristic(
            part,
            lambda: self._replay(part, "field", 0, [self._nonzero[graph.number(p)] for p in part.covered]),
        )

    def _replay(self, part: Part, kind: str, modulus: int, assumed: Sequence[str]) -> str:
        """Apply the theorem over_`kind` to the steps of a proof. `assumed` is what it asks of integers."""
        claim, scope = part.claim, self._scope
        problem = Problem(claim, scope, self._nonzero, named_by(part))
        evidence = {
            number: Evidence(self._proofs[hypothesis], hypothesis)
            for number, hypothesis in enumerate(claim.hypotheses)
            if hypothesis in self._proofs
        }
        evidence |= {number: self._instance(*source) for number, source in part.sources.items()}
        steps = Refutation(problem, evidence, part, modulus, *self._fermat)
        check = [f"{kind}_check", *([data.numeral(modulus)] if modulus else ())]
        if kind == "field":
            check.append(f"{data.listing(map(data.numeral, part.covered))}%Z")
        goal, premises = problem.quote(claim.goal), data.listing(problem.premises, ";\n     ")
        module = self._store(
            [
                f"Definition goal := {goal}.",
                f"Definition premises : list formula :=\n    {premises}.",
                f"Definition proof := {steps}.",
                f"Lemma accepted : {' '.join(check)} premises goal proof = true.",
                "Proof. vm_cast_no_check (eq_refl true). Qed.",
            ]
        )
        values = "; ".join(map(problem.value, problem.values)) or "1"
        head = f"Fracalg.over_{kind} {module}.accepted {scope.structure} [| {values} |]"
        return "(" + "\n      ".join([head, *assumed, *problem.proofs]) + ")"

    def _instance(self, lemma: Exported, at: Mapping[Term, Term]) -> Evidence:
        statement, scope = lemma.statement, self._scope
        words = [self._cite(lemma), *(self._characteristic if statement.characteristic else ())]
        words += self._fermat if statement.order else ()
        for name, arity in symbols_of(statement.subterms):
            words.append(scope.symbols[name, arity] if arity else scope.argument(at[graph.variable(name)]))
        for term in statement.shared_names() if lemma.by_equations else ():
            words += [scope.argument(at[term]), scope.unfolding(at[term])]
        words += (self._why_nonzero(at.get(term, term)) for term in lemma.nonzero)
        return Evidence(
            f"({' '.join(words)})", at[statement.goal], [at[term] for term in statement.hypotheses]
        )

    def _why_nonzero(self, term: Term) -> str:
        if term in self._nonzero:
            return self._nonzero[term]
        # A prime that a lemma excludes, in another characteristic.
        operands = f"{self._scope.structure} {self._scope.text(term)} {self._characteristic[0]}"
        return f"(Fracalg.coprime_nonzero {operands} (Fracalg.same 1%Z))"
