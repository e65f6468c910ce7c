"""Terms as text that parses back to the same term, and as LaTeX."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping

from fracalg import _clock, limits
from fracalg.terms import graph
from fracalg.terms.graph import AND, EQUAL, NEGATION, OR, POWER, PRODUCT, QUOTIENT, SUM, UNEQUAL, Term
from fracalg.terms.integers import integer_to_text

# Text, or a subterm with the least precedence at which it needs no brackets.
_Piece = str | tuple[Term, int]
_Names = Mapping[Term, str]

_PRECEDENCE = {OR: 1, AND: 2, EQUAL: 3, UNEQUAL: 3, SUM: 4, NEGATION: 5, PRODUCT: 6, QUOTIENT: 6, POWER: 8}
_ATOM = 9
_TEXT_SIGNS = {
    OR: " or ",
    AND: " and ",
    EQUAL: " = ",
    UNEQUAL: " != ",
    SUM: " + ",
    PRODUCT: "*",
    QUOTIENT: "/",
}
_LATEX_SIGNS = {**_TEXT_SIGNS, OR: r" \lor ", AND: r" \land ", UNEQUAL: r" \neq "}
_GREEK = frozenset(
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi "  # noqa: SIM905
    "chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega".split()
)
_LENGTH_BETWEEN_LOOKS = 10_000
_GREEK_LETTERS = {
    unicodedata.lookup(
        f"GREEK {'SMALL' if word.islower() else 'CAPITAL'} LETTER {word.upper().replace('LAMBDA', 'LAMDA')}"
    ): word
    for word in _GREEK
} | {"ς": "varsigma"}
# pdfLaTeX reads no Greek, and has no command for the letters that look like Latin ones.
_LATEX_ESCAPES = str.maketrans(
    {
        **{sign: f"\\{sign}" for sign in "_#$%&{}"},
        **{letter: rf"\(\{word}\)" for letter, word in _GREEK_LETTERS.items()},
        **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)),
        "\\": r"\textbackslash{}",
        "^": r"\textasciicircum{}",
        "~": r"\textasciitilde{}",
    }
)


def to_text(term: Term, names: _Names | None = None) -> str:
    """Plain text. Proper subterms that are in `names` are written as their names."""
    return joined(_write(term, names or {}, _text_pieces, ("(", ")")))


def to_latex(term: Term, names: _Names | None = None) -> str:
    shown = {subterm: name_to_latex(name) for subterm, name in (names or {}).items()}
    return joined(_write(term, shown, _latex_pieces, (r"\left(", r"\right)")))


def abbreviate(term: Term, width: int = 80) -> str:
    """The start of the text, however large the term is."""
    text = ""
    for piece in _write(term, {}, _text_pieces, ("(", ")")):
        text += piece
        if len(text) > width:
            return text[: width - 3] + "..."
    return text


def escape_latex(text: str) -> str:
    """Any text, made safe for LaTeX's text mode."""
    return text.translate(_LATEX_ESCAPES)


def name_to_latex(name: str) -> str:
    found = re.fullmatch(r"([^\W\d_]+)(?:_?([0-9]+)|_([A-Za-z0-9]+))?('*)", name)
    if not found:
        return rf"\text{{{escape_latex(name)}}}"
    stem, subscript = found[1], found[2] or found[3]
    if stem in _GREEK or stem in _GREEK_LETTERS:
        stem = f"\\{_GREEK_LETTERS.get(stem, stem)}"
    elif not stem.isascii():
        stem = rf"\text{{{escape_latex(stem)}}}"
    elif len(stem) > 1:
        stem = rf"\mathit{{{stem}}}"
    return stem + (f"_{{{subscript}}}" if subscript else "") + found[4]


def joined(pieces: Iterator[str], what: str = "the length of this text") -> str:
    """Within the limits, since a small graph can stand for a text of any length."""
    room, kept = limits.get("input_bytes"), []
    mark = max(room - _LENGTH_BETWEEN_LOOKS, 0)
    for piece in pieces:
        room -= len(piece)
        if room < mark:
            if room < 0:
                raise limits.exceeded("input_bytes", what)
            mark = max(room - _LENGTH_BETWEEN_LOOKS, 0)
            _clock.allow()
        kept.append(piece)
    return "".join(kept)


def _write(
    root: Term, names: _Names, pieces: Callable[[Term, _Names], list[_Piece]], brackets: tuple[str, str]
) -> Iterator[str]:
    stack = pieces(root, names)[::-1]
    while stack:
        piece = stack.pop()
        if isinstance(piece, str):
            yield piece
        elif piece[0] in names:
            yield names[piece[0]]
        else:
            term, least = piece
            if _PRECEDENCE.get(term.op, _ATOM) < least:
                yield brackets[0]
                stack.append(brackets[1])
            stack += reversed(pieces(term, names))


def _text_pieces(term: Term, names: _Names) -> list[_Piece]:
    if term.op == graph.NUMBER:
        return [integer_to_text(term.value)]
    if term.op == graph.VARIABLE:
        return [term.value]
    if term.op == graph.CALL:
        return [f"{term.value}(", *_arguments(term), ")"]
    if term.op == POWER:
        return [(term.args[0], _ATOM), "^" + integer_to_text(term.value)]
    return _operator_pieces(term, names, _TEXT_SIGNS)


def _latex_pieces(term: Term, names: _Names) -> list[_Piece]:
    if term.op == graph.VARIABLE:
        return [name_to_latex(term.value)]
    if term.op == graph.CALL:
        return [name_to_latex(term.value) + r"\left(", *_arguments(term), r"\right)"]
    if term.op == POWER:
        return [(term.args[0], _ATOM), f"^{{{integer_to_text(term.value)}}}"]
    if term.op == QUOTIENT:
        return [r"\frac{", (term.args[0], 0), "}{", (term.args[1], 0), "}"]
    if term.op == PRODUCT:
        pieces: list[_Piece] = []
        for arg in term.args:
            lead = arg.args[0] if arg.op == POWER else arg
            if pieces:
                pieces.append(r" \cdot " if lead.op in (graph.NUMBER, QUOTIENT) else " ")
            pieces.append((arg, 0 if arg.op == QUOTIENT else _PRECEDENCE[PRODUCT] + 1))
        return pieces
    if term.op == graph.NUMBER:
        return [integer_to_text(term.value)]
    return _operator_pieces(term, names, _LATEX_SIGNS)


def _arguments(term: Term) -> list[_Piece]:
    return [piece for arg in term.args for piece in (", ", (arg, 0))][1:]


def _operator_pieces(term: Term, names: _Names, signs: Mapping[str, str]) -> list[_Piece]:
    tighter = _PRECEDENCE[term.op] + 1
    first = term.args[0]
    if term.op == NEGATION:
        return ["-", (first, tighter)]
    # a*b/c and a/b*c group to the left; a product inside a product keeps its brackets.
    continues = term.op == QUOTIENT or (term.op == PRODUCT and first.op == QUOTIENT)
    pieces: list[_Piece] = [(first, tighter - 1 if continues else tighter)]
    for arg in term.args[1:]:
        if term.op == SUM and arg.op == NEGATION and arg not in names:
            pieces += [" - ", (arg.args[0], tighter + 1)]
        else:
            pieces += [signs[term.op], (arg, tighter)]
    return pieces
