"""What the search knows of a pattern before it starts, and the bindings that it makes."""

from __future__ import annotations

from fracalg.ac.normaliser import Normaliser, Operator, head
from fracalg.terms import graph
from fracalg.terms.graph import Term

# No text can spell this, so the x of a pattern is never the constant x of a term.
_MARK = "?"


def placeholder(name: str) -> Term:
    return graph.variable(_MARK + name)


def is_placeholder(term: Term) -> bool:
    return term.op == graph.VARIABLE and term.value.startswith(_MARK)


class Pattern:
    """A normal form with placeholders."""

    def __init__(self, normaliser: Normaliser, term: Term) -> None:
        self.normaliser = normaliser
        self.term = normaliser.normalise(term)
        # For each subterm, a bit for each placeholder in it.
        self.masks: dict[Term, int] = {}
        # Subterms that can take any head: placeholders, and those like x*y that collapse through a unit.
        self.flexible: set[Term] = set()
        # The number of fixed symbols: the more there are, the sooner a wrong candidate fails.
        self.detail: dict[Term, int] = {}
        next_bit = 1
        for subterm in graph.walk([self.term]):
            if is_placeholder(subterm):
                self.masks[subterm], self.detail[subterm] = next_bit, 0
                self.flexible.add(subterm)
                next_bit <<= 1
                continue
            mask = 0
            for arg in subterm.args:
                mask |= self.masks[arg]
            self.masks[subterm] = mask
            self.detail[subterm] = 1 + sum(self.detail[arg] for arg in subterm.args)
            operator = normaliser.operators.get(head(subterm))
            if operator and sum(not self.may_vanish(operator, arg) for arg in subterm.args) <= 1:
                self.flexible.add(subterm)

    def may_vanish(self, operator: Operator, element: Term) -> bool:
        """False only if no instance of the element is the operator's unit."""
        if operator.unit is None or not self.masks[element]:
            return False
        return element in self.flexible or head(element) == head(operator.unit)

    def is_rigid(self, operator: Operator, element: Term) -> bool:
        """Whether the element always stands for one operand, which has the element's head."""
        return element not in self.flexible and not self.may_vanish(operator, element)


class Bindings:
    """The partial substitution of one search. It is undone, not copied, on backtracking."""

    def __init__(self, pattern: Pattern) -> None:
        self.pattern = pattern
        self.normaliser = pattern.normaliser
        self.values: dict[Term, Term] = {}
        # Set once the search has opened branches that can lead to the same answer.
        self.may_repeat = False
        self._bound = 0

    def bind(self, variable: Term, value: Term) -> None:
        self.values[variable] = value
        self._bound |= self.pattern.masks[variable]

    def undo(self, size: int) -> None:
        while len(self.values) > size:
            self._bound ^= self.pattern.masks[self.values.popitem()[0]]

    def determine(self, element: Term) -> bool:
        mask = self.pattern.masks[element]
        return mask & self._bound == mask

    def constrain(self, element: Term) -> bool:
        return bool(self.pattern.masks[element] & self._bound)

    def value(self, element: Term) -> Term:
        """The normal form of an element that is determined."""
        return self.normaliser.instantiate(element, self.values) if self.pattern.masks[element] else element
