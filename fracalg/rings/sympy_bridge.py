"""Terms to and from SymPy's expressions, node by node: no text is evaluated."""

from __future__ import annotations

import operator
from types import SimpleNamespace
from typing import Any

from fracalg.errors import InputError, OperandError
from fracalg.terms import Term, graph
from fracalg.terms.evaluation import value_of
from fracalg.terms.tokens import plain_name


def term_from_sympy(root: Any, imaginary_unit: str | None) -> Term:
    terms: dict[int, Term] = {}
    root = root.as_expr() if root.is_Poly else root
    stack = [root]
    while stack:
        node = stack[-1]
        waiting = [arg for arg in node.args if id(arg) not in terms]
        if waiting:
            stack += waiting
        else:
            terms[id(stack.pop())] = _from_node(node, [terms[id(arg)] for arg in node.args], imaginary_unit)
    return terms[id(root)]


def _from_node(node: Any, args: list[Term], imaginary_unit: str | None) -> Term:
    if node.is_Rational:
        return graph.rational(int(node.p), int(node.q))
    if node.is_Symbol and node.is_commutative and not node.is_Dummy:
        return graph.variable(plain_name(node.name))
    if node.is_Add:
        return graph.add(*args)
    if node.is_Mul:
        return graph.multiply(*args)
    if node.is_Pow and node.exp.is_Integer:
        return graph.power(args[0], int(node.exp))
    if imaginary_unit and type(node).__name__ == "ImaginaryUnit":
        return graph.variable(imaginary_unit)
    if node.is_Float:
        raise OperandError(f"the SymPy Float {node} is not exact: write it as a sympy.Rational")
    raise InputError(f"the SymPy expression {str(node)[:60]} is not a rational function")


def term_to_sympy(root: Term, imaginary_unit: str | None) -> Any:
    import sympy

    algebra: Any = SimpleNamespace(
        from_int=sympy.Integer,
        raw_sum=lambda values: sympy.Add(*values),
        raw_product=lambda values: sympy.Mul(*values),
        neg=operator.neg,
        exact_div=operator.truediv,
        pow=operator.pow,
    )
    symbols = {
        graph.variable(name): sympy.I if name == imaginary_unit else sympy.Symbol(name)
        for name in graph.variable_names([root])
    }
    return value_of(algebra, root, symbols)
