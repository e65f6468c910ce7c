"""tests/stored/interface-1.json has every name, argument and flag of the first release.

`python test_interface.py FILE` writes such a file for a new release; the stored ones never change.
"""

import importlib
import inspect
import json
import pkgutil
import re
import subprocess
import sys
from pathlib import Path
from types import WrapperDescriptorType

import pytest

import fracalg
from fracalg._moved import MOVED

STORED = Path(__file__).resolve().parents[1] / "stored" / "interface-1.json"
RELEASED = json.loads(STORED.read_text())
# The manual names these modules, which have no __all__.
WITHOUT_A_LIST = ("fracalg.fractions.algorithms", "fracalg.terms.graph")
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def parameters(value):
    """The name, kind and default of each. None for what has no signature of ours."""
    if isinstance(value, WrapperDescriptorType):  # an operator of a compiled class
        return None
    try:
        found = inspect.signature(value).parameters.values()
    except (TypeError, ValueError):
        return None
    return [[p.name, p.kind.name, None if p.default is p.empty else default_text(p.default)] for p in found]


def default_text(default):
    return repr(default) if isinstance(default, int | float | str | tuple | None) else "..."


def members(value):
    kind = value if isinstance(value, type) else type(value)
    own = [vars(parent) for parent in kind.__mro__ if parent.__module__.startswith("fracalg")]
    names = {name for scope in own for name in scope if callable(scope[name]) or name[0] != "_"}
    return sorted(name for name in names if name[0] != "_" or re.fullmatch(r"__\w+__|_repr_\w+_", name))


def resolved(path):
    module, _, names = path.partition(":")
    value = importlib.import_module(module)
    for name in names.split("."):
        value = getattr(value, name)
    return value


def flags(command):
    asked = subprocess.run(
        [sys.executable, "-m", "fracalg", command, "--help"], capture_output=True, text=True
    )
    return sorted(set(re.findall(r"--[a-z][a-z-]*", asked.stdout)))


def faults(old, new):
    """How a call that fitted the old parameters may fail on the new ones."""
    by_name = {name: (kind, default) for name, kind, default in new}
    in_order = [entry for entry in new if entry[1] in POSITIONAL]
    known = {name for name, _, _ in old}
    for place, (name, kind, default) in enumerate(old):
        if kind.startswith("VAR"):
            if kind not in [entry[1] for entry in new]:
                yield f"{name} is gone"
            continue
        if kind == "POSITIONAL_ONLY" and place < len(in_order):
            known.add(name := in_order[place][0])
        elif kind in POSITIONAL and [name, kind] not in [entry[:2] for entry in in_order[place : place + 1]]:
            yield f"{name} has moved"
        if name not in by_name or default not in (None, by_name[name][1]):
            yield f"{name} is gone, or has another default"
    for name, kind, default in new:
        if name not in known and default is None and not kind.startswith("VAR"):
            yield f"{name} is new and required"


@pytest.mark.parametrize("module", sorted({path.partition(":")[0] for path in RELEASED["names"]}))
def test_every_released_name_takes_its_arguments(module):
    for path, old in RELEASED["names"].items():
        if path.startswith(f"{module}:"):
            new = parameters(resolved(path))
            assert not (old and new and list(faults(old, new))), path
            name = path.partition(":")[2].partition(".")[0]
            assert module in WITHOUT_A_LIST or name in importlib.import_module(module).__all__


@pytest.mark.parametrize("command", RELEASED["flags"])
def test_every_released_flag_is_there(command):
    assert set(RELEASED["flags"][command]) <= set(flags(command))


def test_changed_parameters_are_noticed():
    old = parameters(lambda a, b=1, *, c=2: None)
    assert not list(faults(old, parameters(lambda a, b=1, d=0, *, c=2, e=3: None)))
    for changed in (
        lambda b, a=1, *, c=2: None,
        lambda a, b=2, *, c=2: None,
        lambda a, b=1: None,
        lambda a, /, b=1, *, c=2: None,
        lambda a, b=1, *, c=2, e: None,
    ):
        assert list(faults(old, parameters(changed)))


def public_paths():
    modules = [found.name for found in pkgutil.walk_packages(fracalg.__path__, "fracalg.")]
    for module in map(importlib.import_module, ["fracalg", *(m for m in modules if "._" not in m)]):
        names = getattr(module, "__all__", [])
        if module.__name__ in WITHOUT_A_LIST:
            defined = [n for n, v in vars(module).items() if getattr(v, "__module__", "") == module.__name__]
            names = [name for name in defined if name[0] != "_"]
        for name in names:
            yield f"{module.__name__}:{name}"
            yield from (f"{module.__name__}:{name}.{member}" for member in members(getattr(module, name)))


if __name__ == "__main__":
    names = ",\n".join(f"{json.dumps(p)}:{json.dumps(parameters(resolved(p)))}" for p in public_paths())
    commands = {command: flags(command) for command in ("prove", "check", "simplify", "det", "formulas")}
    Path(sys.argv[1]).write_text(f'{{"names":{{\n{names}}},\n"flags":{json.dumps(commands)}}}\n')


@pytest.mark.parametrize("old", MOVED)
def test_a_moved_module_has_the_names_of_its_homes(old):
    module = importlib.import_module(f"fracalg.{old}")
    home = importlib.import_module(f"fracalg.{MOVED[old][-1]}")
    names = [name for name, value in vars(home).items() if callable(value) and not name.startswith("_")]
    assert names and all(getattr(module, name) is getattr(home, name) for name in names)
