"""Sparse Horner normal forms as values with operators. The checker does not rely on this file."""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from fracalg.errors import CertificateError, InputError, OperandError
from fracalg.kernel.horner import RANK_BITS, RANK_MASK, Arithmetic, Form
from fracalg.kernel.translation import Translation
from fracalg.terms import graph
from fracalg.terms.graph import Term
from fracalg.terms.integers import integer_to_text
from fracalg.terms.parser import parse_expression
from fracalg.terms.printing import to_text
from fracalg.terms.statement import read_over

# An integer, ("POP", i, p) or ("POW", i, p, q), as in Russinoff's paper.
Tree = int | tuple[Any, ...]


class HornerForm:
    """A polynomial in normal form over ordered variables, with integer coefficients or modulo a prime."""

    __slots__ = ("_form", "_modulus", "_variables")

    def __init__(self, polynomial: str | Term, variables: Sequence[str] | None = None, modulus: int = 0):
        """Normalise a polynomial. By default the variables are in order of first appearance."""
        if isinstance(variables, str):
            variables = variables.replace(",", " ").split()
        term = polynomial if isinstance(polynomial, Term) else parse_expression(polynomial, variables or ())
        self._variables = tuple(graph.variable_names([term]) if variables is None else variables)
        if len(set(self._variables)) != len(self._variables):
            raise InputError("a variable is listed twice")
        self._modulus = int(read_over(modulus)) if modulus else 0
        translation = Translation([*map(graph.variable, self._variables)], Arithmetic(self._modulus))
        try:
            self._form = translation.form(term)
        except CertificateError as error:
            raise InputError(str(error).replace("the proof's variables", "the given variables")) from None

    @property
    def variables(self) -> tuple[str, ...]:
        return self._variables

    @property
    def modulus(self) -> int:
        return self._modulus

    def _with(self, form: Form) -> HornerForm:
        result = object.__new__(HornerForm)
        result._form, result._variables, result._modulus = form, self._variables, self._modulus
        return result

    def _apply(self, operation: Callable[[Arithmetic, Form, Form], Form], other: object) -> HornerForm:
        arithmetic = Arithmetic(self._modulus)
        if isinstance(other, int):
            return self._with(operation(arithmetic, self._form, arithmetic.constant(int(other))))
        if not isinstance(other, HornerForm):
            raise OperandError(f"a Horner form takes another or an int, not {type(other).__name__}")
        if (other._variables, other._modulus) != (self._variables, self._modulus):
            raise OperandError("these Horner forms have different variables or moduli")
        return self._with(operation(arithmetic, self._form, other._form))

    def __add__(self, other: HornerForm | int) -> HornerForm:
        return self._apply(lambda arithmetic, left, right: arithmetic.add([left, right]), other)

    def __sub__(self, other: HornerForm | int) -> HornerForm:
        return self._apply(Arithmetic.subtract, other)

    def __rsub__(self, other: int) -> HornerForm:
        return -self + other

    def __mul__(self, other: HornerForm | int) -> HornerForm:
        return self._apply(Arithmetic.multiply, other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> HornerForm:
        return self * -1

    def __pow__(self, exponent: int) -> HornerForm:
        if not isinstance(exponent, int) or exponent < 0:
            raise InputError("the exponent of a polynomial must be a natural number")
        return self._with(Arithmetic(self._modulus).power(self._form, exponent))

    def __bool__(self) -> bool:
        return bool(self._form)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, HornerForm):
            return NotImplemented
        return (self._variables, self._modulus, self._form) == (other._variables, other._modulus, other._form)

    def __hash__(self) -> int:
        return hash((self._variables, self._modulus, *self.terms()))

    def __reduce__(self) -> tuple[Any, ...]:
        return HornerForm, (str(self), self._variables, self._modulus)

    def __str__(self) -> str:
        return to_text(self.to_term())

    def __repr__(self) -> str:
        modulus = f", modulus={integer_to_text(self._modulus)}" if self._modulus else ""
        return f"HornerForm({str(self)!r}, {list(self._variables)!r}{modulus})"

    def terms(self) -> Iterator[tuple[tuple[tuple[str, int], ...], int]]:
        """Each monomial as (variable, exponent) pairs, with its coefficient, in lexicographic order."""
        stack: list[tuple[tuple[tuple[str, int], ...], Any]] = [((), self._form)]
        while stack:
            powers, part = stack.pop()
            if isinstance(part, int):
                yield powers, part
                continue
            for key in _ascending(part):
                power = [(self._variables[-(key & RANK_MASK)], key >> RANK_BITS)] if key else []
                stack.append(((*powers, *power), part[key]))

    def to_term(self) -> Term:
        """The expanded polynomial."""
        return graph.polynomial(
            (((graph.variable(name), exponent) for name, exponent in powers), coefficient)
            for powers, coefficient in self.terms()
        )

    def evaluate(self, point: Sequence[int] | Mapping[str, int]) -> int:
        """The value at integers, given by name or in the order of the variables."""
        values = point if isinstance(point, Mapping) else dict(zip(self._variables, point, strict=False))
        if missing := [name for name in self._variables if not hasattr(values.get(name), "__index__")]:
            raise InputError(f"the variable {missing[0]} needs an integer value")
        by_rank = [1, *(int(values[name]) for name in reversed(self._variables))]
        return _value(self._form, by_rank, Arithmetic(self._modulus))

    def nonzero_point(self) -> tuple[int, ...]:
        """Integers at which a form that is not zero has a value that is not (Russinoff's Lemma 8).

        Modulo p there may be none, as for x^p - x; that is an InputError.
        """
        if not self._form:
            raise InputError("the zero polynomial is zero at every point")
        arithmetic = Arithmetic(self._modulus)
        form = self._as_function() if self._modulus else self._form
        if not form:
            raise InputError(f"{self} is zero at every integer point modulo {self._modulus}")
        # Follow the lowest variables down to a constant; every variable off that path can be zero.
        path = []
        part: Any = form
        while not isinstance(part, int) and 0 not in part:
            lowest = _ascending(part)[0]
            path.append((lowest & RANK_MASK, part))
            part = part[lowest]
        by_rank = [1] + [0] * len(self._variables)
        for rank, part in reversed(path):
            # In this one variable the part is a non-zero polynomial, so it has few roots.
            for by_rank[rank] in itertools.count(1):
                if _value(part, by_rank, arithmetic):
                    break
        return tuple(by_rank[:0:-1])

    def _as_function(self) -> Form:
        """The form with every exponent below p that has the same values modulo p."""
        period = self._modulus - 1
        reduced = graph.polynomial(
            (((graph.variable(name), (exponent - 1) % period + 1) for name, exponent in powers), coefficient)
            for powers, coefficient in self.terms()
        )
        return HornerForm(reduced, self._variables, self._modulus)._form

    def tree(self) -> Tree:
        """The nested form of the paper: an integer, ("POP", i, p) or ("POW", i, p, q)."""
        return _tree(self._form, len(self._variables))

    def show(self) -> str:
        """The nested form as an S-expression."""
        words: list[str] = []
        stack: list[Any] = [self.tree()]
        while stack:
            item = stack.pop()
            if isinstance(item, tuple):
                stack += [")", *item[:0:-1], f"({item[0]}"]
            else:
                words.append(item if isinstance(item, str) else integer_to_text(item))
        return " ".join(words).replace(" )", ")")

    @staticmethod
    def is_normal(tree: Tree) -> bool:
        """Whether a nested form meets the invariants of the paper's Definition 6."""
        stack = [tree]
        while stack:
            match stack.pop():
                case int():
                    pass
                case ("POP", int(skipped), ("POW", *_) as inner) if skipped > 0:
                    stack.append(inner)
                case ("POW", _, 0 | ("POW", _, _, 0), _):
                    return False
                case ("POW", int(exponent), factor, rest) if exponent > 0:
                    stack += [factor, rest]
                case _:
                    return False
        return True


def _ascending(form: Form) -> list[int]:
    return sorted(form, key=lambda key: (key & RANK_MASK, key))


def _value(form: Form, by_rank: list[int], arithmetic: Arithmetic) -> int:
    total = 0
    for key, part in form.items():
        if power := arithmetic.power(arithmetic.constant(by_rank[key & RANK_MASK]), key >> RANK_BITS):
            total += power[0] * (part if isinstance(part, int) else _value(part, by_rank, arithmetic))
    return total % arithmetic.modulus if arithmetic.modulus else total


def _tree(form: Form | int, top_rank: int) -> Tree:
    if isinstance(form, int):
        return form
    tree: Tree = form.get(0, 0)
    tree_rank = 0
    for rank, group in itertools.groupby(filter(None, _ascending(form)), lambda key: key & RANK_MASK):
        keys = list(group)
        # x^a p + x^b q + rest is x^a (x^(b-a) q + p) + rest: built from the highest power down.
        addends = [_pop(rank - 1 - tree_rank, tree), *(_tree(form[key], rank - 1) for key in keys)]
        exponents = [0, *(key >> RANK_BITS for key in keys)]
        tree = _pop(1, addends.pop())
        for low, high in reversed(list(itertools.pairwise(exponents))):
            tree = ("POW", high - low, tree, addends.pop())
        tree_rank = rank
    return _pop(top_rank - tree_rank, tree)


def _pop(count: int, tree: Tree) -> Tree:
    if count == 0 or isinstance(tree, int):
        return tree
    return ("POP", count + tree[1], tree[2]) if tree[0] == "POP" else ("POP", count, tree)
