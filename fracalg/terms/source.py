"""The one place where files become text."""

from __future__ import annotations

import codecs
import os
import re
import sys
from typing import BinaryIO

from fracalg import limits
from fracalg.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_text(path: str | os.PathLike[str], encoding: str | None = None) -> str:
    """The text of a file, or of standard input for "-", with plain line ends."""
    most, name = limits.get("input_bytes"), "standard input" if path == "-" else str(path)
    try:
        if path == "-":
            data = _read(sys.stdin.buffer, most) if sys.stdin else b""
        else:
            with open(path, "rb") as file:
                data = _read(file, most)
    except (OSError, ValueError) as error:
        raise InputError(f"{name}: cannot be read: {getattr(error, 'strerror', None) or error}") from None
    limits.require("input_bytes", len(data), f"the size of {name}")
    return decode(data, encoding, name)


def _read(file: BinaryIO, most: int) -> bytes:
    """In pieces, since `read(n)` sets n bytes aside at once, and the limit may have been raised very far."""
    data = bytearray()
    while len(data) <= most and (piece := file.read(1 << 20)):
        data += piece
        if len(piece) < 1 << 20:  # a terminal would wait for a second end of file
            break
    return bytes(data)


def decode(data: bytes, encoding: str | None = None, source: str = "the input") -> str:
    """Decode by the byte-order mark, else as UTF-16, UTF-8 or Windows-1252, whichever fits."""
    encoding = encoding or _detect(data)
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"there is no text encoding {encoding!r}") from None
    except UnicodeError as error:
        raise InputError(
            f"{source}: not {encoding} text ({error}); name its encoding with --encoding"
        ) from None
    if "\0" in text:
        raise InputError(f"{source}: not a text file, or in an encoding that needs --encoding")
    # Files that were joined have marks in the middle too.
    return unify_line_ends(re.sub("(?m)^\ufeff", "", text).removesuffix("\x1a"))


def unify_line_ends(text: str) -> str:
    return re.sub("\r\r?\n|[\r\x0b\x0c\x85\u2028\u2029]", "\n", text)


def _detect(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if 4 * data.count(0) > len(data):
        return "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"
