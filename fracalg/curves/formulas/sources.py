"""Finds the files of a database: SHAPE/coordinates, SHAPE/SYSTEM/variables, SHAPE/SYSTEM/OPERATION/NAME."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from fracalg.errors import InputError, OperandError, ParseError
from fracalg.terms import read_text

PathName = str | os.PathLike[str]

OPERATIONS = ("addition", "doubling", "tripling", "negation", "scaling", "diffadd", "ladder")

_LAYOUT = "SHAPE/SYSTEM/OPERATION/NAME"
_DESCRIPTIONS = ("coordinates", "variables")
# Three-operand translations, and what editors and file managers leave behind.
_OTHER_FILES = (".op3", "~", ".bak", ".orig", ".swp", "thumbs.db", "desktop.ini")


@dataclass(frozen=True)
class Source:
    path: str
    text: str


@dataclass(frozen=True)
class FormulaSources:
    """All that is read from disk for one formula."""

    shape: Source
    system: Source
    formula: Source
    system_folder: str
    operation: str


def load(path: str, encoding: str | None) -> FormulaSources:
    if path == "-":
        raise InputError(f"a formula cannot come from standard input: it needs its place, {_LAYOUT}")
    if os.path.isdir(path):
        raise InputError(f"{path}: is a folder, and no formula file; those lie at {_LAYOUT}")
    formula = Source(path, read_text(path, encoding))
    # Links are not resolved: one file may serve several coordinate systems.
    folder = os.path.dirname(os.path.abspath(path))
    operation = os.path.basename(folder)
    if operation.lower() not in OPERATIONS:
        raise ParseError(
            f"the folder {operation!r} names no operation: a formula lies at {_LAYOUT}, "
            f"where OPERATION is one of {', '.join(OPERATIONS)}",
            source=path,
        )
    system = _description(path, 2, "variables", "coordinate system", encoding)
    shape = _description(path, 3, "coordinates", "curve shape", encoding)
    return FormulaSources(
        shape, system, formula, os.path.basename(os.path.dirname(folder)), operation.lower()
    )


def _description(formula: str, levels: int, name: str, subject: str, encoding: str | None) -> Source:
    path = os.path.normpath(os.path.join(formula, *[os.pardir] * levels, name))
    if not os.path.isfile(path):
        raise ParseError(f"the file {path}, which describes the {subject}, is missing", source=formula)
    return Source(path, read_text(path, encoding))


def formula_files(paths: PathName | Iterable[PathName]) -> list[str]:
    """The formula files at or under the paths. A path with none stays in the list, to be reported."""
    found: list[str] = []
    for path in map(
        path_text, paths if isinstance(paths, Iterable) and not isinstance(paths, str) else [paths]
    ):
        found += list(_files_under(path)) or [path]
    return list(dict.fromkeys(found))


def path_text(path: object) -> str:
    if not isinstance(path, str | os.PathLike):
        raise OperandError(f"expected the path of a formula, not {type(path).__name__}")
    return os.fsdecode(path)


def _files_under(top: str) -> Iterator[str]:
    if not os.path.isdir(top):
        return
    stack: list[tuple[str, frozenset[str]]] = [(top, frozenset())]
    while stack:
        folder, above = stack.pop()
        real = os.path.realpath(folder)
        if real in above:
            continue
        try:
            names = sorted(name for name in os.listdir(folder) if not name.startswith((".", "__MACOSX")))
        except OSError:
            yield folder
            continue
        entries = [os.path.join(folder, name) for name in names]
        folders = dict.fromkeys(filter(os.path.isdir, entries))
        if _holds_formulas(os.path.abspath(folder)):
            yield from (entry for entry in entries if entry not in folders and _may_be_formula(entry))
        stack += [(entry, above | {real}) for entry in reversed(folders)]


def _holds_formulas(folder: str) -> bool:
    # A misspelt operation beside a `variables` file must be reported, not passed over.
    system, name = os.path.split(folder)
    return name.lower() in OPERATIONS or os.path.isfile(os.path.join(system, "variables"))


def _may_be_formula(path: str) -> bool:
    name = os.path.basename(path).lower()
    return name not in _DESCRIPTIONS and not name.endswith(_OTHER_FILES) and not name.startswith("readme")
