"""Finds `is`, id() and type() on symbols, which no method of a symbol hears of.

Python does not show a frame's stack, so the operands are read from the bytecode and looked up again,
without running any of the user's code.
"""

from __future__ import annotations

import dis
import inspect
import numbers
from functools import lru_cache
from itertools import pairwise
from types import CodeType, FrameType, MemberDescriptorType
from typing import Any, NamedTuple

from fracalg.prover.tracing.run import Traced


class _Operand(NamedTuple):
    kind: str  # name, constant, attribute, item, arithmetic or computed
    detail: Any = None
    parts: tuple[_Operand, ...] = ()
    offsets: range = range(0)  # of the instruction that gives the value


_COMPUTED = _Operand("computed")
_MAYBE_A_NUMBER = 0
_FIELDS = (MemberDescriptorType, type(_Operand.kind))  # of slots and of named tuples


def looks_at_a_symbol(frame: FrameType, returned: Traced | None = None) -> bool:
    """`returned` is what the call, property or subscript at which the frame stands is giving it."""
    for pair in _operands(frame.f_code):
        values = [
            _value(operand, frame) if returned is None or frame.f_lasti not in operand.offsets else returned
            for operand in pair
        ]
        if any(isinstance(value, Traced) for value in values) and all(map(_is_number, values)):
            return True
    return False


def _is_number(value: object) -> bool:
    return isinstance(value, Traced | numbers.Number) and not isinstance(value, bool)


def _value(operand: _Operand, frame: FrameType) -> object:
    parts = [_value(part, frame) for part in operand.parts]
    if operand.kind == "name":
        return frame.f_locals.get(operand.detail, frame.f_globals.get(operand.detail))
    if operand.kind == "constant":
        return operand.detail
    if parts and parts[0] is None:  # not bound yet
        return None
    if operand.kind == "attribute":
        return _attribute(parts[0], operand.detail)
    if operand.kind == "item":
        return _item(*parts)
    return next((part for part in parts if isinstance(part, Traced)), _MAYBE_A_NUMBER)


def _attribute(holder: object, name: str) -> object:
    found = inspect.getattr_static(holder, name, _MAYBE_A_NUMBER)
    if type(found) in _FIELDS:
        return getattr(holder, name, None)
    return _MAYBE_A_NUMBER if hasattr(type(found), "__get__") else found


def _item(holder: Any, key: Any) -> object:
    if isinstance(holder, tuple | list) and type(key) is int:
        sequence: Any = tuple if isinstance(holder, tuple) else list
        size = sequence.__len__(holder)
        return sequence.__getitem__(holder, key) if -size <= key < size else None
    if isinstance(holder, dict) and type(key) in (int, str):
        return dict.get(holder, key)
    return _MAYBE_A_NUMBER


@lru_cache(maxsize=1024)
def _operands(code: CodeType) -> list[tuple[_Operand, _Operand]]:
    """Those of each `is`, and the argument of each id() and type()."""
    pairs = []
    stack: list[_Operand] = []
    for instruction, following in pairwise(dis.get_instructions(code)):
        if instruction.is_jump_target:
            stack.clear()
        below, top = [_COMPUTED, _COMPUTED, *stack[-2:]][-2:]
        if instruction.opname == "IS_OP":
            pairs.append((below, top))
        elif "CALL" in instruction.opname and below[:2] in (("name", "id"), ("name", "type")):
            pairs.append((top, _COMPUTED))
        _apply(instruction, stack, below, top, range(instruction.offset, following.offset))
    return [
        pair
        for pair in pairs
        if all(operand.kind != "constant" or _is_number(operand.detail) for operand in pair)
    ]


def _apply(
    instruction: dis.Instruction, stack: list[_Operand], below: _Operand, top: _Operand, offsets: range
) -> None:
    name, value = instruction.opname, instruction.argval
    growth = dis.stack_effect(instruction.opcode, instruction.arg, jump=False)
    if name.startswith(("LOAD_FAST", "LOAD_DEREF", "LOAD_GLOBAL", "LOAD_NAME")):
        stack += [_Operand("name", item) for item in (value if type(value) is tuple else [value] * growth)]
    elif name in ("LOAD_CONST", "LOAD_SMALL_INT"):
        stack.append(_Operand("constant", value))
    elif name == "STORE_FAST_LOAD_FAST":
        stack[-1:] = [_Operand("name", value[1])]
    elif name in ("EXTENDED_ARG", "PUSH_NULL"):
        stack += [top] * growth
    elif name == "LOAD_ATTR" and not growth:
        stack[-1:] = [_Operand("attribute", value, (top,), offsets)]
    elif name == "BINARY_SUBSCR" or (name == "BINARY_OP" and instruction.argrepr == "[]"):
        stack[-2:] = [_Operand("item", None, (below, top), offsets)]
    elif name in ("BINARY_OP", "UNARY_NEGATIVE"):
        operands = (below, top) if growth else (top,)
        parts = (part for item in operands for part in (item.parts if item.kind == "arithmetic" else [item]))
        stack[growth - 1 :] = [_Operand("arithmetic", None, tuple(parts), offsets)]
    else:
        stack[min(growth, 0) - 1 :] = [_COMPUTED._replace(offsets=offsets)] * (max(growth, 0) + 1)
