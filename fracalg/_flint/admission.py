"""The one check before a call that can be long or large. FLINT aborts without memory, and ignores signals."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache

from fracalg import _clock, limits
from fracalg.errors import LimitError

# The system is asked each time that so much has been admitted, and twice as much is kept free.
_LITTLE_MEMORY = 1 << 24
_unasked = 0.0
# Estimates sample coefficients, and a long one may come to stand anywhere. Each of its bits may cost this.
_WORK_OF_A_BIT = 200


def admit(what: str, work: float, bits: int, count: int = 1, overhead: int = 16, scratch: float = 0) -> None:
    """Raise unless there is time for `work`, and room for a result of `count` numbers of `bits` bits.

    Each number comes with `overhead` bytes, and the call takes `scratch` bytes for itself.
    """
    global _unasked
    size = count * (overhead + bits // 8)
    if size > limits.get("result_bytes") or bits > limits.get("integer_bits"):
        limits.require("integer_bits", bits, f"the estimated size of a number in {what}")
        limits.require("result_bytes", size, f"the estimated size of {what}")
    # Arrays grow by doubling, and each long number is a block of its own.
    needed = 2 * size + count * (32 if bits > 62 else 0) + min(scratch, 1 << 80)
    _unasked += needed
    if _unasked > _LITTLE_MEMORY:
        _unasked = 0
        if (needed := needed + 2 * _LITTLE_MEMORY) > (free := free_memory()):
            raise LimitError(
                f"{what} may need {int(needed) >> 20:,} MB of memory, "
                f"and this process can have only {max(int(free), 0) >> 20:,} MB more"
            )
    foresee_numbers(bits)
    _clock.allow(work)


def foresee_numbers(bits: int) -> None:
    _clock.foresee(bits * _WORK_OF_A_BIT)


def free_memory() -> float:
    """The bytes that this process can still get, under the tightest of the caps that the system shows."""
    rooms = [math.inf]
    for source in (_under_process_caps, _under_group_caps, _in_the_machine):
        with suppress(OSError, ValueError, LookupError, ImportError, AttributeError):
            rooms.extend(source())
    return min(rooms)


def _under_process_caps() -> Iterator[int]:
    import resource

    for kind, use in ((resource.RLIMIT_AS, "VmSize:"), (resource.RLIMIT_DATA, "VmData:")):
        if (cap := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
            yield cap
            yield cap - 1024 * _figure("/proc/self/status", use)


def _under_group_caps() -> Iterator[int]:
    for stem, cap, use in _capped_groups():
        yield int(_read(f"{stem}.{cap}")) - _figure(f"{stem}.stat", use)


@cache
def _capped_groups() -> list[tuple[str, str, str]]:
    """The control groups above this process that cap its memory: a stem of files, and two names there."""
    found = []
    for line in _read("/proc/self/cgroup").splitlines():
        _, controllers, group = line.split(":", 2)
        if controllers in ("", "memory"):
            cap, use = ("limit_in_bytes", "total_rss") if controllers else ("max", "anon")
            names = group.rstrip("/").split("/")
            for depth in range(len(names)):
                stem = f"/sys/fs/cgroup/{controllers}{'/'.join(names[: depth + 1])}/memory"
                with suppress(OSError, ValueError):
                    if int(_read(f"{stem}.{cap}")) < 1 << 60:
                        found.append((stem, cap, use))
    return found


def _in_the_machine() -> Iterator[int]:
    yield os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")
    yield 1024 * _figure("/proc/meminfo", "MemAvailable:")


def _figure(path: str, name: str) -> int:
    words = _read(path).split()
    return int(words[words.index(name) + 1])


def _read(path: str) -> str:
    with open(path, "rb", buffering=0) as file:
        return file.read().decode("latin-1")
