"""The public face of rewriting modulo associativity and commutativity."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from fracalg.ac.errors import NoMatchError
from fracalg.ac.instances import Instances
from fracalg.ac.matcher import Budget, search
from fracalg.ac.normaliser import Head, Normaliser, Operator
from fracalg.ac.pattern import Pattern
from fracalg.ac.reading import Reader, Rule, Text, read_name, read_operator, require_mapping
from fracalg.ac.rewriter import Rewriter
from fracalg.errors import InputError, LimitError, OperandError
from fracalg.terms import graph
from fracalg.terms.graph import Term
from fracalg.terms.printing import abbreviate

_MAX_BRANCHES = 1_000_000


class Theory:
    """Associative and associative-commutative operators, each mapped to its unit or to None.

    Every other symbol is free. `functions` fixes the arity of some; any other name keeps one arity
    within a call. `max_branches` bounds the search between one answer and the next.
    """

    def __init__(
        self,
        ac: Mapping[str, Text | None] | None = None,
        associative: Mapping[str, Text | None] | None = None,
        *,
        functions: Mapping[str, int] | None = None,
        max_branches: int = _MAX_BRANCHES,
    ) -> None:
        operators: dict[Head, Operator] = {}
        for name, table in (("ac", ac), ("associative", associative)):
            require_mapping(table, name, '{"+": "0", "min": None}')
            for symbol, unit in (table or {}).items():
                operator = read_operator(symbol, unit, commutative=name == "ac")
                if operators.setdefault(operator.head, operator) is not operator:
                    raise InputError(f"the operator {symbol} is declared twice")
        require_mapping(functions, "functions", '{"f": 2}')
        self._arities = {
            read_name(name, "a function"): _natural(arity, f"the arity of {name}")
            for name, arity in (functions or {}).items()
        }
        for name in self._arities:
            if (graph.CALL, name) in operators:
                raise InputError(f"{name} is declared both as an operator and as a free function")
        self._max_branches = _natural(max_branches, "max_branches")
        self._normaliser = Normaliser(operators.values())
        self._unitless = Normaliser(replace(operator, unit=None) for operator in operators.values())
        self._reader()  # refuses a unit that is also a function

    def normalize(self, term: Text) -> Term:
        """The normal form: the same object for all terms that are equal in this theory."""
        return self._reader().goal(term)

    def equal(self, left: Text, right: Text | None = None) -> bool:
        """Whether two terms, or the two sides of one equation, are equal in this theory."""
        reader = self._reader()
        if right is not None:
            return reader.goal(left) is reader.goal(right)
        goal = reader.goal(left)
        equations = goal.args if goal.op == graph.AND else (goal,)
        if any(equation.op != graph.EQUAL for equation in equations):
            raise InputError(f"equal takes two terms or an equation, not just {abbreviate(goal)}")
        return all(equation.args[0] is equation.args[1] for equation in equations)

    def match(self, pattern: Text, term: Text, variables: str | Iterable[str]) -> Iterator[dict[str, Term]]:
        """Every distinct substitution for the variables that makes the pattern equal to the whole term."""
        reader = self._reader()
        marks = reader.variables(variables)
        compiled = Pattern(self._normaliser, reader.expression(pattern, marks))
        return self._checked_matches(compiled, reader.expression(term), marks)

    def instances(
        self,
        rule: str | Term,
        term: Text,
        *,
        reverse: bool = False,
        side: str | None = None,
        given: Mapping[str, Text] | None = None,
        units: bool = True,
    ) -> Instances:
        """Every way to use the rule in a term or a goal, found lazily.

        `reverse` uses the rule from right to left. `side` keeps to the "left" or "right" of a goal.
        `given` fixes some variables. `units=False` leaves out the instances that need the law of a unit.
        """
        reader = self._reader()
        rewriter = self._rewriter(reader.rule(rule, reverse, given), side, units)
        return Instances(rewriter.instances(reader.goal(term)))

    def rewrite(
        self,
        rule: str | Term,
        term: Text,
        instance: int | None = None,
        *,
        reverse: bool = False,
        side: str | None = None,
        given: Mapping[str, Text] | None = None,
        units: bool = True,
    ) -> Term:
        """Use the rule once: at this index of `instances`, or else where it first changes the term."""
        reader = self._reader()
        parsed = reader.rule(rule, reverse, given)
        rewriter = self._rewriter(parsed, side, units)
        goal = reader.goal(term)
        if instance is None:
            if result := rewriter.step(goal):
                return result
            raise rewriter.no_match(goal)
        _natural(instance, "instance")
        count = 0
        for count, found in enumerate(rewriter.instances(goal), 1):
            if count > instance:
                return found.result
        if count == 0:
            raise rewriter.no_match(goal)
        raise NoMatchError(
            f"the instances of the rule {parsed.shown} in {abbreviate(goal)} are numbered 0 to {count - 1}"
        )

    def rewrite_all(
        self,
        rules: str | Term | Iterable[str | Term],
        term: Text,
        *,
        max_steps: int = 1000,
        units: bool = False,
    ) -> Term:
        """Rewrite with the first rule that changes the term, until none does.

        Instances that need the law of a unit are used only with `units=True`: with them, a rule such as
        x*(y + z) = x*y + x*z turns a into a*0 + a without end.
        """
        _natural(max_steps, "max_steps")
        reader = self._reader()
        texts = [rules] if isinstance(rules, str) or not isinstance(rules, Iterable) else rules
        parsed = [reader.rule(text, False, None) for text in texts]
        rewriters = [(rule, self._rewriter(rule, None, units)) for rule in parsed]
        goal = reader.goal(term)
        steps = 0
        while True:
            results = ((rule, rewriter.step(goal) or goal) for rule, rewriter in rewriters)
            change = next((pair for pair in results if pair[1] is not goal), None)
            if change is None:
                return goal
            if steps == max_steps:
                raise LimitError(
                    f"rewriting did not end within max_steps = {max_steps:,} steps: "
                    f"the rule {change[0].shown} still changes {abbreviate(goal)}"
                )
            steps, goal = steps + 1, change[1]

    def __getstate__(self) -> dict[str, Any]:
        state: dict[str, Any] = {"ac": {}, "associative": {}}
        for operator in self._normaliser.operators.values():
            table = state["ac" if operator.commutative else "associative"]
            table[operator.head[1] or operator.head[0]] = operator.unit and str(operator.unit)
        if self._arities:
            state["functions"] = self._arities
        if self._max_branches != _MAX_BRANCHES:
            state["max_branches"] = self._max_branches
        return state

    def __setstate__(self, state: dict[str, Any]) -> None:
        Theory.__init__(self, **state)

    def __repr__(self) -> str:
        options = ", ".join(f"{name}={value!r}" for name, value in self.__getstate__().items() if value != {})
        return f"Theory({options})"

    def _reader(self) -> Reader:
        return Reader(self._normaliser, self._arities)

    def _rewriter(self, rule: Rule, side: str | None, units: bool) -> Rewriter:
        budget = Budget(self._max_branches)
        return Rewriter(rule, self._normaliser, self._unitless, budget, side=side, units=units)

    def _checked_matches(
        self, pattern: Pattern, subject: Term, marks: Mapping[str, Term]
    ) -> Iterator[dict[str, Term]]:
        budget = Budget(self._max_branches)
        for values in search(pattern, subject, budget):
            self._normaliser.confirm(graph.substitute(pattern.term, values), subject)
            budget.renew()
            yield {name: values[mark] for name, mark in marks.items() if mark in values}


def _natural(value: object, what: str) -> int:
    if not isinstance(value, int) or isinstance(value, bool):
        raise OperandError(f"{what} must be an integer, not {type(value).__name__}")
    if value < 0:
        raise InputError(f"{what} must not be negative")
    return value
