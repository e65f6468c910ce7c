"""Reads and replaces the operands of the instruction at which a traced frame stands.

Python shows a trace function the locals of a frame but not its stack, so this goes through ctypes. The stack
follows the locals, and its depth at each instruction follows from the bytecode.
"""

from __future__ import annotations

import ctypes
import dis
import itertools
import sys
from _ctypes import Py_DECREF, Py_INCREF, PyObj_FromPtr
from functools import cache
from types import CodeType, FrameType
from typing import Any

from fracalg.errors import InputError

_WORD = ctypes.sizeof(ctypes.c_void_p)
_TAGS = 3  # from 3.14 on, the low bits of a slot mark a reference that the stack does not own
_NEVER_FOLLOWED = (
    "RETURN_VALUE",
    "RETURN_CONST",
    "RAISE_VARARGS",
    "RERAISE",
    "JUMP_FORWARD",
    "JUMP_BACKWARD",
)

_word_at = ctypes.c_size_t.from_address


class Stack:
    """That of one frame, by places counted from the bottom. An empty slot reads as None."""

    __slots__ = ("_address",)

    def __init__(self, frame: FrameType, variables: int) -> None:
        self._address = _data_of(frame) + (_first_variable() + variables) * _WORD

    def __getitem__(self, place: int) -> Any:
        pointer = _word_at(self._address + place * _WORD).value & ~_TAGS
        return PyObj_FromPtr(pointer) if pointer else None

    def __setitem__(self, place: int, value: object) -> None:
        slot, old = _word_at(self._address + place * _WORD), self[place]
        is_owned = not slot.value & _TAGS
        Py_INCREF(value)
        slot.value = id(value)
        if is_owned:
            Py_DECREF(old)

    def is_empty(self, place: int) -> bool:
        return not _word_at(self._address + place * _WORD).value & ~_TAGS


def require_known_interpreter() -> None:
    if sys.implementation.name != "cpython" or not (3, 11) <= sys.version_info[:2] <= (3, 14):
        raise InputError("tracing a function needs CPython 3.11 to 3.14")


def variable_count(code: Any) -> int:
    """Locals, cells and free variables. A name may be two of these, so they are counted by their places."""
    for count in itertools.count():
        try:
            code._varname_from_oparg(count)
        except IndexError:
            break
    return count


def depths(code: CodeType) -> dict[int, int]:
    """The depth of the stack before each instruction that can be reached, by its offset."""
    bytecode: Any = dis.Bytecode(code)
    instructions = list(bytecode)
    places = {instruction.offset: place for place, instruction in enumerate(instructions)}
    found: dict[int, int] = {}
    pending = [(0, 0), *((places[e.target], e.depth + e.lasti + 1) for e in bytecode.exception_entries)]
    while pending:
        place, depth = pending.pop()
        instruction = instructions[place]
        if found.get(instruction.offset, depth) != depth or not 0 <= depth <= code.co_stacksize:
            raise InputError(f"the bytecode of {code.co_name} is not as Python's compiler writes it")
        if instruction.offset not in found:
            found[instruction.offset] = depth
            if instruction.opcode in dis.hasjrel:
                pending.append((places[instruction.argval], depth + growth(instruction, jump=True)))
            if not instruction.opname.startswith(_NEVER_FOLLOWED):
                pending.append((place + 1, depth + growth(instruction)))
    return found


def growth(instruction: dis.Instruction, jump: bool = False) -> int:
    if instruction.opname == "RETURN_GENERATOR":  # before 3.13, the value sent to it is not counted
        return 1
    return dis.stack_effect(instruction.opcode, instruction.arg, jump=jump)


def _data_of(frame: FrameType) -> int:
    """A frame object starts with the header of any object, its caller, and a pointer to its data."""
    return _word_at(id(frame) + object.__basicsize__ + _WORD).value


@cache
def _first_variable() -> int:
    def find(marker: object) -> int:
        data = _data_of(sys._getframe())
        return next(at for at in range(16) if _word_at(data + at * _WORD).value & ~_TAGS == wanted)

    wanted = id(marker := object())
    return find(marker)
