"""The ways to use a rule in a term."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import overload

from fracalg.terms.graph import Term
from fracalg.terms.printing import abbreviate

_LISTED = 20


@dataclass(frozen=True)
class Instance:
    """One use of a rule: `context` with `matched` in its hole is the term, and rewriting gives `result`."""

    context: Term
    matched: Term
    substitution: dict[str, Term]
    result: Term

    def __repr__(self) -> str:
        values = ", ".join(f"{name} = {abbreviate(value)}" for name, value in self.substitution.items())
        place = f"{abbreviate(self.matched)} in {abbreviate(self.context)}"
        return f"<{place}{' with ' if values else ''}{values} gives {abbreviate(self.result)}>"


class Instances(Sequence[Instance]):
    """A sequence that searches only as far as it is read."""

    def __init__(self, source: Iterator[Instance]) -> None:
        self._source = source
        self._found: list[Instance] = []
        self._failure: BaseException | None = None

    @overload
    def __getitem__(self, index: int) -> Instance: ...

    @overload
    def __getitem__(self, index: slice) -> list[Instance]: ...

    def __getitem__(self, index: int | slice) -> Instance | list[Instance]:
        if isinstance(index, slice):
            forwards = min(index.start or 0, index.stop or 0, index.step or 0) >= 0
            self._reach(index.stop if forwards else None)
        else:
            self._reach(index + 1 if index >= 0 else None)
        return self._found[index]

    def __len__(self) -> int:
        self._reach(None)
        return len(self._found)

    def __bool__(self) -> bool:
        return bool(self[:1])

    def __reduce__(self) -> tuple[type[list[Instance]], tuple[list[Instance]]]:
        return list, (self[:],)

    def __repr__(self) -> str:
        lines = [f"{index}: {instance}" for index, instance in enumerate(self[:_LISTED])]
        if self[_LISTED : _LISTED + 1]:
            lines.append("...")
        return "\n".join(lines) or "no instances"

    def _reach(self, count: int | None) -> None:
        if count is not None and count <= len(self._found):
            return
        # A search that was cut short must not pass for a finished one.
        if self._failure:
            raise self._failure
        try:
            self._found += itertools.islice(self._source, None if count is None else count - len(self._found))
        except BaseException as error:
            self._failure = error
            raise
