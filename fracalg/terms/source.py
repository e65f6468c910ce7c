"""The one place where files become text."""

from __future__ import annotations

import codecs
import os
import re
import sys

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
    most = limits.get("input_bytes")
    try:
        if path == "-":
            data = sys.stdin.buffer.read(most + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(most + 1)
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be read: {getattr(error, 'strerror', None) or error}") from None
    limits.require("input_bytes", len(data), f"the size of {path}")
    return decode(data, encoding, str(path))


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
