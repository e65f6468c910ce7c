"""Splits text into tokens, and turns pasted characters into their plain forms."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from fracalg import _clock, limits

NAME = "name"
LITERAL = "literal"
SUPERSCRIPT = "superscript"
UNKNOWN = "unknown"
END = "end"

# kind, plain spelling, start, end. The kind of an operator or a bracket is its plain spelling.
Token = tuple[str, str, int, int]

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
# Raised letters and vulgar fractions count as letters for `re`, but mean something else.
_NOT_IN_NAMES = "¹²³⁰-₟¼-¾⅐-↏ª-ºʰ-˿ᴬ-ᶿ①-⓿"
_LOWERED = "₀-₉ₐ-ₜᵢ-ᵪⱼ"
_DIGIT = "[0-9０-９]"
_LETTER = rf"(?:[^\W\d{_NOT_IN_NAMES}]|µ)"
_NAME = rf"{_LETTER}(?:{_LETTER}|[0-9０-９\u0300-\u036f])*[{_LOWERED}]*['′’]*"
_TOKEN = re.compile(
    r"[\s\u200b\u2060\u2062\ufeff]*(?:"
    rf"(?P<name>{_NAME})"
    rf"|(?P<literal>(?:{_DIGIT}+(?:[.．]{_DIGIT}*)?|[.．]{_DIGIT}+)(?:[eE][-+−]?{_DIGIT}+)?)"
    rf"|(?P<superscript>[⁻⁺]?[{_RAISED}]+)"
    r"|(?P<other>\*\*|==|!=|=\u0338|.)"
    r"|\Z)",
    re.DOTALL,
)
_SPELLINGS = {
    "+": ("+", "＋"),
    "-": ("-", "−", "–", "‐", "‑", "‒", "－"),
    "*": ("*", "·", "×", "⋅", "∙", "∗", "＊"),
    "/": ("/", "÷", "⁄", "∕", "／"),
    "^": ("^", "**", "ˆ"),
    "=": ("=", "==", "＝"),
    "!=": ("!=", "≠", "=\u0338"),
    "and": ("∧",),
    "or": ("∨",),
    "(": ("(", "（"),
    ")": (")", "）"),
    **{sign: (sign,) for sign in "[]{},"},
}
_OPERATORS = {spelling: plain for plain, spellings in _SPELLINGS.items() for spelling in spellings}
_PLAIN_SUPERSCRIPT = str.maketrans(_RAISED + "⁻⁺", "0123456789-+")
_CONNECTIVES = ("and", "or")


def tokenize(text: str, start: int = 0, end: int | None = None) -> Iterator[Token]:
    """The tokens of text[start:end]; the last one is END."""
    last, end, most = start, len(text) if end is None else end, limits.get("tokens")
    # Counting is quick and takes no memory; the tokens and their terms take hundreds of bytes each.
    if end - start > most and any(
        m.lastgroup for m in islice(_TOKEN.finditer(text, start, end), most, most + 1)
    ):
        raise limits.exceeded("tokens", "the number of names, numbers and signs in this expression")
    for count, match in enumerate(_TOKEN.finditer(text, start, end), 1):
        if not count & 255:
            _clock.allow()
        kind = match.lastgroup
        if kind is None:
            break
        spelling = match[kind]
        first, last = match.span(kind)
        if kind == "other":
            kind = _OPERATORS.get(spelling, UNKNOWN)
            spelling = spelling if kind == UNKNOWN else kind
        elif kind == NAME:
            spelling = plain_name(spelling)
            if spelling.lower() in _CONNECTIVES:
                kind = spelling = spelling.lower()
            elif not is_name(spelling):
                kind = UNKNOWN
        elif kind == LITERAL and not spelling.isascii():
            spelling = unicodedata.normalize("NFKC", spelling)
        elif kind == SUPERSCRIPT:
            spelling = spelling.translate(_PLAIN_SUPERSCRIPT)
        yield kind, spelling, first, last
    yield END, "", last, last


def plain_name(name: str) -> str:
    """The one spelling of a name: x₁ is x1, and the micro sign is the letter mu."""
    if name.isascii():
        return name
    return unicodedata.normalize("NFKC", name).replace("′", "'").replace("’", "'")


@lru_cache(maxsize=4096)
def is_name(text: str) -> bool:
    """Whether the text reads back as exactly this variable."""
    return bool(re.fullmatch(_NAME, text)) and plain_name(text) == text and text.lower() not in _CONNECTIVES


def natural_order(name: str) -> tuple[str, int, str]:
    """The key that puts x2 before x10."""
    return name.rstrip("0123456789"), len(name), name
