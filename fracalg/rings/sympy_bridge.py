"""Terms to and from SymPy's expressions, node by node: no text is evaluated."""

from __future__ import annotations

from typing import Any

from fracalg.errors import InputError, OperandError
from fracalg.terms import Term, fold, graph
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

    def visit(term: Term, args: list[Any]) -> Any:
        if term.op == graph.NUMBER:
            return sympy.Integer(term.value)
        if term.op == graph.VARIABLE:
            return sympy.I if term.value == imaginary_unit else sympy.Symbol(term.value)
        if term.op == graph.NEGATION:
            return -args[0]
        if term.op == graph.QUOTIENT:
            return args[0] / args[1]
        if term.op == graph.POWER:
            return args[0] ** term.value
        return sympy.Add(*args) if term.op == graph.SUM else sympy.Mul(*args)

    return fold(root, visit)
