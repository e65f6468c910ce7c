"""Finds in the bytecode the instructions that could tell a symbol from a number, on each Python version."""

from __future__ import annotations

import dis
import re
from functools import lru_cache
from types import CodeType
from typing import Any, NamedTuple

from fracalg.prover.tracing.stack import depths, growth, variable_count

# What to watch for, a place on the stack, and a detail of the instruction.
Action = tuple[str, int, Any]


def plan_of(code: CodeType) -> tuple[int, dict[int, int], dict[int, Action]]:
    """The number of variables, and for each offset the depth of the stack and what to do beforehand."""
    return _plan(_Identity(code))


class _Identity(NamedTuple):
    """Code objects compare by value, and slowly."""

    code: CodeType

    def __hash__(self) -> int:
        return id(self.code)

    def __eq__(self, other: Any) -> bool:
        return self.code is other.code


@lru_cache(maxsize=4096)
def _plan(identity: _Identity) -> tuple[int, dict[int, int], dict[int, Action]]:
    code, prefixes = identity.code, []
    actions: dict[int, Action] = {}
    depth_at = depths(code)
    for instruction in dis.get_instructions(code):
        prefixes.append(instruction.offset)
        if instruction.opname != "EXTENDED_ARG":  # 3.11 reports only the first of these
            if instruction.offset in depth_at and (
                action := _action(code, instruction, depth_at[instruction.offset])
            ):
                actions |= dict.fromkeys(prefixes, action)
            prefixes = []
    return variable_count(code), depth_at, actions


def _action(code: CodeType, instruction: dis.Instruction, depth: int) -> Action | None:
    name, number = instruction.opname, instruction.arg or 0
    if name == "PRECALL":  # 3.11 makes each call in two instructions
        return "call", depth - number - 2, number
    if name in ("CALL_KW", "CALL_FUNCTION_EX") or (name == "CALL" and "PRECALL" not in dis.opmap):
        return "call", depth + growth(instruction) - 1, number if name == "CALL" else None
    if name in ("BINARY_OP", "COMPARE_OP", "BINARY_SUBSCR", "CONTAINS_OP"):
        return (
            "operator",
            depth,
            {"BINARY_SUBSCR": "[]", "CONTAINS_OP": "in"}.get(name, instruction.argrepr),
        )
    if name == "BUILD_STRING" or (
        name == "RETURN_VALUE" and code.co_name in ("__repr__", "__str__", "__format__")
    ):
        return "open_texts", depth, number if name == "BUILD_STRING" else 1
    if name == "FORMAT_WITH_SPEC" or (name == "FORMAT_VALUE" and number & 4):
        return "format", depth, None
    if "JUMP" in name and instruction.argval == instruction.offset:
        return "loop", depth, None
    if name in ("TO_BOOL", "UNARY_NOT", "GET_ITER", "UNPACK_SEQUENCE") or re.search("IF_(TRUE|FALSE)", name):
        return "test", depth, None
    if name == "LOAD_SUPER_ATTR":
        return "super", depth - 3, None
    simple = {"IS_OP": "is", "MATCH_CLASS": "match"}
    action = "attribute" if name in ("LOAD_ATTR", "LOAD_METHOD") else simple.get(name)
    return (action, depth, None) if action else None
