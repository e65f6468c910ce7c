"""Advice on input that is valid, but probably not what was meant."""

from __future__ import annotations

import re
from collections.abc import Iterable

from fracalg.terms.printing import name_to_latex

_MOST_HINTS = 3
_SHORT_NAME = re.compile(r"[^\W\d_][0-9]*")


def product_hints(names: Iterable[str]) -> list[str]:
    """A hint for each name such as xy whose letters stand elsewhere as variables of their own."""
    known = dict.fromkeys(names)
    hints = []
    for name in known:
        parts = _SHORT_NAME.findall(name)
        if not 2 <= len(parts) <= 4 or "".join(parts) != name:
            continue
        strangers = sum(part not in known for part in parts)
        is_greek = not name_to_latex(name).startswith((r"\mathit", r"\text"))
        if not strangers or (strangers == 1 and len(parts) == 2 and not is_greek):
            hints.append(f"hint: {name} is one variable; for a product, write {' '.join(parts)}")
    return hints[:_MOST_HINTS]
