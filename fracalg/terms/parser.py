"""The one grammar of expressions and formulas: operator precedence on an explicit stack."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable
from typing import Any

from fracalg import _clock, limits
from fracalg.errors import InputError, LimitError, OperandError, ParseError
from fracalg.terms import constants, graph
from fracalg.terms.graph import AND, EQUAL, NEGATION, OR, POWER, PRODUCT, QUOTIENT, SUM, UNEQUAL, Term
from fracalg.terms.printing import abbreviate
from fracalg.terms.tokens import END, LITERAL, NAME, SUPERSCRIPT, UNKNOWN, Token, tokenize

_LOOSE_MINUS, _TIGHT_MINUS = 5, 7
_PRECEDENCE = {OR: 1, AND: 2, EQUAL: 3, UNEQUAL: 3, SUM: 4, PRODUCT: 6, QUOTIENT: 6, POWER: 8}
_CHAINING = (OR, AND, EQUAL, SUM, PRODUCT)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_STARTS_OPERAND = (NAME, LITERAL, *_CLOSERS)
_FAMILIAR_FUNCTIONS = frozenset(
    {"sin", "cos", "tan", "cot", "sinh", "cosh", "tanh", "exp", "log", "ln", "sqrt", "abs"}
)
# What follows the 0 of a hexadecimal, octal or binary number. With zeros alone, both readings give 0.
_OTHER_BASE = re.compile(r"(?i)(?!.0*$)(?:x[0-9a-f]+|o[0-7]+|b[01]{2,})")
_ADVICE = {
    **dict.fromkeys("<>≤≥", "; fields have no order, so only = and != compare"),
    "√": "; for a root, name it and assume its equation",
    "&": "; write and",
    "|": "; write or",
}


class _Open:
    """An operator or a bracket that still waits for its last operand."""

    __slots__ = ("op", "operands", "precedence", "token")

    def __init__(self, op: str, precedence: int, operands: list[Term], token: Token) -> None:
        self.op = op
        self.precedence = precedence
        self.operands = operands
        self.token = token


class Parser:
    """Reads several texts that share their names, such as the lines of one theorem.

    Whether `f(x)` is a product depends on all of them, so call `finish` after the last one.
    With `applications`, every `name(...)` is a call and juxtaposition is an error.
    """

    def __init__(
        self,
        variables: Iterable[str] = (),
        functions: Iterable[str] = (),
        *,
        applications: bool = False,
        source: str | None = None,
    ) -> None:
        self.variables = set(variables)
        self.functions = set(functions)
        self.definitions: dict[str, Term] = {}
        self.applications = applications
        self.source = source
        self._arities: dict[str, int] = {}
        self._constants: dict[Term, Any] = {}
        # A reading that is refused, by the name that decides it and whether that must be a variable.
        self._doubts: dict[tuple[str, bool], tuple[str, str, int, str | None]] = {}
        self._text = ""

    def expression(self, text: str, start: int = 0, end: int | None = None) -> Term:
        """Read text[start:end]. Errors give their place in the whole text."""
        return self._read(text, start, end, formula=False)

    def formula(self, text: str, start: int = 0, end: int | None = None) -> Term:
        return self._read(text, start, end, formula=True)

    def finish(self) -> None:
        """Refuse what has turned out to mean two things."""
        for (name, must_be_variable), place in self._doubts.items():
            if (name in self.variables or name in self.definitions) != must_be_variable:
                raise error_at(*place)

    def _error(self, reason: str, token: Token) -> ParseError:
        return error_at(reason, self._text, token[2], self.source)

    def _read(self, text: str, start: int, end: int | None, formula: bool) -> Term:
        if not isinstance(text, str):
            raise OperandError(f"expected text, not {type(text).__name__}")
        limits.require("input_bytes", len(text), "the length of the text")
        self._text = text
        tokens = list(tokenize(text, start, end))
        stack = [_Open(END, 0, [], tokens[0])]
        index = looked = 0
        try:
            while stack:
                if index > looked + 256:
                    looked = index
                    _clock.allow()
                value, index = self._operand(tokens, index, stack)
                value, index = self._operators(tokens, index, stack, value)
        except LimitError as error:
            raise LimitError(str(self._error(str(error), tokens[index]))) from None
        if formula and not value.is_formula:
            raise self._error("expected = or != here: a statement compares two expressions", tokens[-1])
        if value.is_formula and not formula:
            sign = next(token for token in tokens if token[0] in graph.RELATIONS)
            raise self._error(f"expected an expression, without {sign[1]}", sign)
        return value

    def _operand(self, tokens: list[Token], index: int, stack: list[_Open]) -> tuple[Term, int]:
        """Read signs and opening brackets up to a number or a name."""
        while True:
            kind, spelling, _, _ = token = tokens[index]
            index += 1
            if kind == LITERAL:
                return self._literal(token), index
            if kind == NAME:
                applied = tokens[index][0] == "("
                if not (spelling in self.functions or (self.applications and applied)):
                    return self._name(tokens, index - 1), index
                if not applied:
                    raise self._error(f"{spelling} is a function: write {spelling}(...)", token)
                stack.append(_Open(graph.CALL, 0, [], token))
                index += 1
            elif kind in _CLOSERS:
                stack.append(_Open(kind, 0, [], token))
            elif kind == NEGATION:
                tight = stack[-1].precedence > _LOOSE_MINUS
                stack.append(_Open(NEGATION, _TIGHT_MINUS if tight else _LOOSE_MINUS, [], token))
            elif kind != SUM:
                raise self._unexpected(token, "a number, a name or (")
            limits.require("nesting", len(stack), "the depth of this expression")

    def _operators(
        self, tokens: list[Token], index: int, stack: list[_Open], value: Term
    ) -> tuple[Term, int]:
        """Read what follows an operand, up to the start of the next one."""
        while True:
            kind = (token := tokens[index])[0]
            index += 1
            if kind in _PRECEDENCE:
                self._push(stack, kind, value, token)
            elif kind == NEGATION:
                self._push(stack, SUM, value, token)
                stack.append(_Open(NEGATION, _LOOSE_MINUS, [], token))
            elif kind in _STARTS_OPERAND:
                index -= 1
                self._require_clear_product(stack, tokens, index)
                self._push(stack, PRODUCT, value, token)
            elif kind == SUPERSCRIPT:
                if tokens[index][0] in (POWER, SUPERSCRIPT):
                    raise self._error("ambiguous: write (a^m)^n or a^(m^n)", tokens[index])
                exponent = constants.literal(token[1].lstrip("+-"))
                exponent = graph.negate(exponent) if token[1][0] == "-" else exponent
                value = self._build(_Open(POWER, 0, [value], token), exponent)
                continue
            else:
                value = self._reduce(stack, 1, value)
                if kind == "," and stack[-1].op == graph.CALL:
                    stack[-1].operands.append(value)
                else:
                    value = self._close(stack.pop(), value, token)
                    if stack:
                        continue
            return value, index

    def _push(self, stack: list[_Open], op: str, value: Term, token: Token) -> None:
        precedence = _PRECEDENCE[op]
        value = self._reduce(stack, precedence + 1, value)
        top = stack[-1]
        if top.op == op and op in _CHAINING:
            top.operands.append(value)
            return
        if top.precedence == precedence and op != POWER:
            if op in graph.RELATIONS:
                raise self._error("a chain takes only =; join other comparisons with and", token)
            value = self._build(stack.pop(), value)
        stack.append(_Open(op, precedence, [value], token))

    def _reduce(self, stack: list[_Open], precedence: int, value: Term) -> Term:
        while stack[-1].precedence >= precedence:
            value = self._build(stack.pop(), value)
        return value

    def _close(self, opened: _Open, value: Term, token: Token) -> Term:
        closer = ")" if opened.op == graph.CALL else _CLOSERS.get(opened.op, END)
        if token[0] == closer:
            return self._build(opened, value) if opened.op == graph.CALL else value
        if token[0] == END:
            raise self._error(f"this bracket is never closed with {closer}", opened.token)
        raise self._unexpected(token, "an operator" if closer == END else f"an operator or {closer}")

    def _build(self, opened: _Open, last: Term) -> Term:
        op, operands, name = opened.op, (*opened.operands, last), opened.token[1]
        joins_formulas = op in (AND, OR)
        for operand in operands:
            if (operand.op in graph.FORMULAS) != joins_formulas:
                wanted = "comparisons, such as x = 0" if joins_formulas else "expressions, not comparisons"
                raise self._error(f"{name} takes {wanted}", opened.token)
        if op == POWER:
            try:
                return graph.power(operands[0], constants.integer_value(last, known=self._constants))
            except InputError as error:
                raise self._error(str(error), opened.token) from None
        if op == EQUAL:
            return graph.all_of(*(graph.equal(*pair) for pair in itertools.pairwise(operands)))
        if op == graph.CALL:
            arity = self._arities.setdefault(name, len(operands))
            if arity != len(operands) and not self.applications:
                raise self._error(
                    f"{name} has {len(operands)} arguments here, but {arity} before", opened.token
                )
            return graph.call(name, *operands)
        return graph.node(op, operands)

    def _literal(self, token: Token) -> Term:
        _, spelling, start, end = token
        if self._text.startswith("_", end):
            raise self._error("write a number without _, or a product with *", token)
        if not spelling.isdecimal() and (found := re.fullmatch(r"(.*)([eE][0-9]*)(.*)", spelling)):
            digits, name, rest = found.groups()
            reason = (
                f"{spelling} is ambiguous, since {name} is a variable: "
                f"write {digits}*{name}{rest} or {digits}*10^{name[1:]}{rest}"
            )
            self._doubts.setdefault((name, False), (reason, self._text, start, self.source))
        return constants.literal(spelling)

    def _name(self, tokens: list[Token], index: int) -> Term:
        _, name, start, end = tokens[index]
        if name in self.definitions:
            return self.definitions[name]
        following = tokens[index + 1]
        self._refuse_subscript(tokens, index)
        if index and tokens[index - 1][1::2] == ("0", start) and _OTHER_BASE.fullmatch(name):
            reason = f"0{name} is ambiguous: write it in decimal, or 0*{name}"
            self._doubts.setdefault((name, True), (reason, self._text, start - 1, self.source))
            return graph.variable(name)
        if name in _FAMILIAR_FUNCTIONS:
            skip = {POWER: 3, SUPERSCRIPT: 2}.get(following[0], 1)
            skip += following[0] == POWER and tokens[index + 2][0] == NEGATION
            looks_applied = tokens[min(index + skip, len(tokens) - 1)][0] in _STARTS_OPERAND
        else:
            looks_applied = following[0] in _CLOSERS and following[2] == end
        if looks_applied:
            reason = (
                f"{name}(...) is ambiguous: write {name}*(...) for a product, "
                f"or declare `function {name}` for an uninterpreted function"
            )
            self._doubts.setdefault((name, True), (reason, self._text, start, self.source))
        else:
            self.variables.add(name)
        return graph.variable(name)

    def _refuse_subscript(self, tokens: list[Token], index: int) -> None:
        """x[1] and x_{1} look like one variable, and would be read as products."""
        (_, name, _, end), bracket, *rest = tokens[index : index + 4]
        if bracket[0] in ("[", "{") and bracket[2] == end:
            inside, stem = rest[0][1][:30], name.rstrip("_")
            if stem != name or (inside.isdecimal() and rest[1][0] == _CLOSERS[bracket[0]]):
                reason = (
                    f"ambiguous: write {stem}_{inside} for one variable, or {name}*{inside} for a product"
                )
                raise self._error(reason, bracket)

    def _require_clear_product(self, stack: list[_Open], tokens: list[Token], index: int) -> None:
        before, token = tokens[index - 1], tokens[index]
        if self.applications:
            raise self._unexpected(token, "an operator")
        if "\n" in self._text[before[3] : token[2]] and self._starts_a_clause(stack, tokens, index):
            raise self._error(
                "ambiguous: start this line with a keyword such as assume, or with * to continue a product",
                token,
            )
        if token[1].startswith("."):
            raise self._error("unexpected '.': write * for a product, and 0.5 for .5", token)
        if before[0] == token[0] == LITERAL:
            raise self._error(
                f"two numbers side by side: write {before[1]}*{token[1]} or {before[1]}{token[1]}", token
            )
        nearest = next(opened for opened in reversed(stack) if opened.precedence < _TIGHT_MINUS)
        if nearest.op == QUOTIENT:
            above = abbreviate(nearest.operands[0], 30)
            above = above if nearest.operands[0].op != SUM else f"({above})"
            below = self._text[nearest.token[3] : before[3]].strip()[:30]
            factor = token[1] if token[0] in (NAME, LITERAL) else "(...)"
            readings = f"{above}/({below}*{factor}) or ({above}/{below})*{factor}"
            raise self._error(f"a product after / is ambiguous: write {readings}", token)

    def _starts_a_clause(self, stack: list[_Open], tokens: list[Token], index: int) -> bool:
        """Whether the line from here on looks like one whose keyword is misspelt or forgotten."""
        word, following = tokens[index][1], tokens[index + 1][0]
        known = word in self.variables or word in self.definitions
        if len(word) > 2 and word.isalpha() and not known and following in (NAME, LITERAL):
            return True
        unbracketed = itertools.takewhile(lambda opened: opened.precedence, reversed(stack[-5:]))
        if not any(opened.op in graph.RELATIONS for opened in unbracketed):
            return False
        while tokens[index][0] not in (END, AND, OR, *graph.RELATIONS):
            index += 1
            if "\n" in self._text[tokens[index - 1][3] : tokens[index][2]]:
                return False
        return tokens[index][0] in graph.RELATIONS

    def _unexpected(self, token: Token, wanted: str) -> ParseError:
        kind, spelling, _, _ = token
        if kind == UNKNOWN:
            return self._error(f"unexpected character {spelling!r}{_ADVICE.get(spelling, '')}", token)
        found = "the end of the text" if kind == END else repr(spelling[:30])
        return self._error(f"expected {wanted}, but found {found}", token)


def error_at(reason: str, text: str, offset: int, source: str | None = None) -> ParseError:
    """The error for a fault at text[offset]."""
    start = text.rfind("\n", 0, offset) + 1
    line = text[start:].partition("\n")[0]
    return ParseError(reason, text.count("\n", 0, start) + 1, offset - start + 1, line, source)


def parse_expression(text: str, variables: Iterable[str] = (), functions: Iterable[str] = ()) -> Term:
    """Read one expression. `variables` are names known to be variables; others may occur too."""
    parser = Parser(variables, functions)
    term = parser.expression(text)
    parser.finish()
    return term


def parse_formula(text: str, variables: Iterable[str] = (), functions: Iterable[str] = ()) -> Term:
    """Read comparisons joined by `and` and `or`."""
    parser = Parser(variables, functions)
    term = parser.formula(text)
    parser.finish()
    return term
