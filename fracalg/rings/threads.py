"""FLINT's threads, for the length of one large product."""

from __future__ import annotations

import os
import sys
import threading
from typing import Any

import flint

# Fewer products of terms do not repay starting the threads.
MANY_PRODUCTS = 4_000_000
_MOST_THREADS = 4


def threaded_product(a: Any, b: Any) -> Any:
    """a*b. No thread outlives it, so forking stays safe and `flint.ctx` is as it was."""
    threads = min(_spare_processors(), _MOST_THREADS)
    if threads == 1 or flint.ctx.threads != 1:
        return a * b
    try:
        flint.ctx.threads = threads
        return a * b
    finally:
        flint.ctx.threads = 1


def _spare_processors() -> int:
    """Only one where the program is parallel already. FLINT's pool is also shared by all threads."""
    processes = sys.modules.get("multiprocessing")
    if threading.active_count() > 1 or (processes and processes.parent_process()):
        return 1
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
