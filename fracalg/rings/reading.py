"""Reads long text. FLINT reads each plain sum of monomials, and the parser reads what joins them."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from fracalg import _clock, limits
from fracalg.errors import InputError
from fracalg.rings.text import evaluate
from fracalg.terms import parse_expression

_LONG_TEXT = 400
_LONG_SUM = 24
_NEW_NAME = "_sum"
# FLINT gets no power of a number, no long exponent, and only a number as a divisor.
_FACTOR = r"(?:(?:{names})(?:\^[0-9]{{1,6}}+)?+|[0-9]++)"
_SUM = r"-?{factor}(?:[-+*]{factor})*+(?:/[1-9][0-9]*+(?!(?:\*{factor})*+/)(?:[-+*]{factor})*+)*+"
_AROUND_SIGNS = re.compile(r"\s*+([-+*/^])\s*+")
# Not after a 0 nor before an e, which may begin a number of another kind.
_JUXTAPOSED = re.compile(r"(?<=\w) ++(?=[^\W\d])|(?<!\w)([1-9][0-9]*+)(?=[^\W\deE_])")


def read(domain: Any, text: str) -> Any:
    """The raw value of a text. Only the parser refuses one, so that its errors name their place."""
    if _LONG_TEXT < len(text) <= limits.get("input_bytes") and _NEW_NAME not in text and domain.variables:
        shorter, sums = _without_plain_sums(domain, text)
        if sums:
            with suppress(InputError, ArithmeticError):
                names = {**domain.generators(), **sums}
                return evaluate(domain, parse_expression(shorter, names), names=names)
    return evaluate(domain, parse_expression(text, domain.generators()))


def _without_plain_sums(domain: Any, text: str) -> tuple[str, dict[str, Any]]:
    """A new name for each plain sum that fills a pair of brackets or the text, and the names' raw values."""
    ring, most = domain.constants[domain.variables], limits.get("tokens")
    if not hasattr(ring, "read_sum") or (len(text) > most and 2 * sum(map(text.count, "+-*/^ ")) > most):
        return text, {}
    sums: dict[str, Any] = {}
    factor = _FACTOR.format(names="|".join(sorted(ring.names, key=len, reverse=True)))
    is_plain = re.compile(_SUM.format(factor=factor)).fullmatch
    pieces = text.split("(")
    for index, piece in enumerate(pieces):
        inside, bracket, rest = piece.partition(")")
        is_whole = bool(bracket) if index else len(pieces) == 1
        if is_whole and len(inside) > _LONG_SUM and (plain := _plain_sum(inside, is_plain)):
            _clock.allow(10 * len(plain))
            reader = ring if "/" in plain else ring.ground[ring.names]
            if (raw := reader.read_sum(plain)) is not None:
                sums[name := f"{_NEW_NAME}{index}"] = domain.unwrap(reader.wrap(raw))
                pieces[index] = name + bracket + rest
    return "(".join(pieces), sums


def _plain_sum(text: str, is_plain: Callable[[str], object]) -> str | None:
    """The sum with no spaces, with each * and with ^ for powers. None if the text is no plain sum."""
    text = text.strip().replace(" + ", "+").replace(" - ", "-")
    text = text.replace("**", "^").replace("+-", "-").removeprefix("+")
    if is_plain(text):
        return text
    text = _AROUND_SIGNS.sub(r"\1", text)
    if "/" not in text:  # the parser refuses 1/2 x as ambiguous
        text = _JUXTAPOSED.sub(r"\1*", text)
    return text if is_plain(text) else None
