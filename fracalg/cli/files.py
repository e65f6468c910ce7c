"""Output files, which are written whole or not at all."""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Iterable
from contextlib import suppress

from fracalg.errors import InputError


def display_name(path: str) -> str:
    return "standard input" if path == "-" else path


def require_writable(path: str, others: Iterable[str]) -> None:
    """Refuse, before the work is done, a path that cannot be written or is one of the `others`."""
    if path == "-":
        return
    target = os.path.realpath(path)
    if os.path.isdir(target):
        raise InputError(f"{path}: cannot be written: it is a folder")
    if not os.path.isdir(os.path.dirname(target)):
        raise InputError(f"{path}: cannot be written: its folder does not exist")
    if any(os.path.realpath(other) == target for other in others):
        raise InputError(f"{path}: is named twice, and would be overwritten")
    if path.lower().endswith(".frac"):
        raise InputError(f"{path}: is the name of a theorem file; give the output a name of its own")


def write_whole(path: str, text: str) -> None:
    if path == "-":
        sys.stdout.write(text)
        return
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe cannot be replaced
            with open(path, "w", encoding="utf-8") as device:
                device.write(text)
        else:
            _replace(os.path.realpath(path), text)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror}") from None


def _replace(target: str, text: str) -> None:
    draft = os.path.join(os.path.dirname(target), f".fracalg-{os.urandom(6).hex()}")
    try:
        with open(draft, "x", encoding="utf-8", newline="\n") as file:
            with suppress(FileNotFoundError):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            file.write(text)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(draft)
