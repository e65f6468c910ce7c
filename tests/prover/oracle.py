"""Statements as Python source, so that Python's own evaluation is the independent judge."""

import itertools
import re

NAMES = ("x", "y", "z")


class Residue:
    def __init__(self, value, p):
        self.value, self.p = value % p, p

    def __add__(self, other):
        return Residue(self.value + other.value, self.p)

    def __sub__(self, other):
        return Residue(self.value - other.value, self.p)

    def __mul__(self, other):
        return Residue(self.value * other.value, self.p)

    def __truediv__(self, other):
        if not other.value:
            raise ZeroDivisionError
        return Residue(self.value * pow(other.value, -1, self.p), self.p)

    def __eq__(self, other):
        return self.value == other.value


def expression(draw, depth):
    if depth == 0 or draw.random() < 0.15:
        return draw.choice([*NAMES, *NAMES, "0", "1", "2", "3"])
    return f"({expression(draw, depth - 1)} {draw.choice('++--***/')} {expression(draw, depth - 1)})"


def formula(draw, depth=2):
    if draw.random() < 0.25:
        return f"({formula(draw, depth)} {draw.choice(['and', 'or'])} {formula(draw, depth - 1 or 1)})"
    return f"({expression(draw, depth)} {draw.choice(['==', '==', '!='])} {expression(draw, depth - 1)})"


def statement(draw):
    hypotheses = [formula(draw) for _ in range(draw.randint(0, 3))]
    if hypotheses and draw.random() < 0.4:
        # A goal that is near to a consequence, since few random goals are true.
        left, right = expression(draw, 2), expression(draw, 1)
        hypotheses[0] = f"({left} * {left} == {right} * {right})"
        return f"({left} == {right}) or ({left} + {right} == {draw.choice('0001')})", hypotheses
    return formula(draw), hypotheses


def truth(text, values, constant):
    """Raises ZeroDivisionError for any written division by zero, whatever `and` and `or` would skip."""
    source = re.sub(r"\b\d+", r"N(\g<0>)", text).replace(" and ", " & ").replace(" or ", " | ")
    return eval(source, {**values, "N": constant})


def outcome(goal, hypotheses, values, constant):
    """The goal's truth, or None where the statement says nothing."""
    try:
        *given, shown = [truth(text, values, constant) for text in [*hypotheses, goal]]
    except ZeroDivisionError:
        return None
    return shown if all(given) else None


def outcomes_modulo(p, goal, hypotheses):
    def residue(value):
        return Residue(value, p)

    points = itertools.product(map(residue, range(p)), repeat=len(NAMES))
    return {outcome(goal, hypotheses, dict(zip(NAMES, point, strict=True)), residue) for point in points}
