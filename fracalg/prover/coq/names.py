"""Users' names as Coq identifiers, and their text as Coq comments."""

from __future__ import annotations

import re
from collections.abc import Iterable

_KEYWORDS = frozenset(
    "_ Axiom CoFixpoint Definition Fixpoint Hypothesis IF Parameter Prop SProp Set Theorem Type Variable "  # noqa: SIM905
    "as at by cofix else end exists exists2 fix for forall fun if in let match mod return then using where "
    "with".split()
)
# Coq takes other letters too, but which ones depends on the age of its Unicode tables.
_FOREIGN = re.compile(r"[^A-Za-z0-9_'À-ÖØ-öø-ſΑ-ΡΣ-Ωα-ωА-я]")


class Names:
    """Gives out distinct identifiers. Those of the users' names that Coq can take stay as they are."""

    def __init__(self, users: Iterable[str] = (), reserved: Iterable[str] = ()) -> None:
        self._taken = {*_KEYWORDS, *reserved}
        self._held = set(users)

    def keep(self, name: str) -> str:
        """An identifier for a user's name."""
        if name in self._taken or name != _spelling(name):
            return self.fresh(name)
        self._taken.add(name)
        return name

    def fresh(self, hint: str) -> str:
        """An identifier that is no user's name."""
        stem = name = _spelling(hint)
        number = 0
        while name in self._taken or name in self._held:
            number += 1
            name = f"{stem}_{number}"
        self._taken.add(name)
        return name


def _spelling(name: str) -> str:
    spelt = _FOREIGN.sub(lambda found: "_" if found[0].isascii() else f"u{ord(found[0]):04x}", name)
    return f"_{spelt}" if spelt[0] in "0123456789'" else spelt


def comment(text: str) -> str:
    """Coq looks for brackets and strings inside a comment, so brackets are split and quotes doubled."""
    return "(* " + text.replace("(*", "( *").replace("*)", "* )").replace('"', '""') + " *)"
