"""Takes one measurement, in a process of its own. Each stage ends with a line of JSON for the parent."""

from __future__ import annotations

import gc
import json
import os
import pkgutil
import re
import resource
import sys
import time
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from benchmarks.model import FRACALG, Job
from benchmarks.peers import physical_memory
from benchmarks.workloads import ROWS

# These load optional extras, which no workload uses and which would count as fracalg's memory.
_UNUSED_MODULES = ("__main__", "cli", "cluster", "conformance", "sympy_bridge")
_SHORTEST_SECONDS = 1e-6


def _import_package(name: str) -> None:
    """fracalg imports on first use, and a trial run would fill its caches."""
    for module in pkgutil.iter_modules(getattr(import_module(name), "__path__", [])):
        if module.name not in _UNUSED_MODULES:
            _import_package(f"{name}.{module.name}")


def _stop_workers() -> None:
    """A child's time and memory are known only when it has ended."""
    if isolation := sys.modules.get("fracalg._workers.processes"):
        isolation.stop_workers()


def _cpu_seconds() -> float:
    _stop_workers()
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


CLOCKS: dict[str, Callable[[], float]] = {"wall": time.perf_counter, "cpu": _cpu_seconds}


def _timed(call: Callable[[], Any], clock: Callable[[], float]) -> tuple[Any, float]:
    start = clock()
    value = call()
    return value, clock() - start


def _largest_resident(who: int) -> int:
    return resource.getrusage(who).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


def _peak_bytes(job: Job) -> int:
    _stop_workers()
    children = _largest_resident(resource.RUSAGE_CHILDREN)
    if job.external:
        return children
    # On Linux, getrusage would start from the size of the process that launched us.
    status = Path("/proc/self/status")
    own = re.search(r"VmHWM:\s*(\d+)", status.read_text()) if status.exists() else None
    return children + (int(own[1]) * 1024 if own else _largest_resident(resource.RUSAGE_SELF))


def _allocated_bytes(job: Job) -> tuple[Any, int]:
    import tracemalloc

    tracemalloc.start()
    value = job.run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return value, peak


def main() -> None:
    request = json.loads(sys.argv[2])
    # Peers print warnings, so the parent's pipe moves off standard output.
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    if sys.platform == "linux" and resource.getrlimit(resource.RLIMIT_AS)[0] == resource.RLIM_INFINITY:
        resource.setrlimit(resource.RLIMIT_AS, (physical_memory() // 2,) * 2)

    def reply(**facts: object) -> None:
        print(json.dumps(facts), file=replies, flush=True)

    row = ROWS[request["row"]].with_parameters(request["parameters"])
    entrant = next(entrant for entrant in row.entrants if entrant.label == request["entrant"])
    clock = CLOCKS[request["clock"]]
    job = entrant.prepare(row.size_for(entrant, request["smoke"]))
    warms_up = not job.external and not request["smoke"]
    if warms_up and entrant.peer == FRACALG:
        _import_package(FRACALG)
    elif warms_up and (entrant.size or row.size).tiny:
        entrant.prepare(row.size_for(entrant, smoke=True)).run()  # the peer's own late imports
    idle = _timed(job.idle, clock)[1] if job.idle else 0
    gc.collect()
    gc.freeze()  # or the collector would charge the job for walking the imported modules
    reply()
    if request["trace"]:
        value, allocated = _allocated_bytes(job)
        reply(allocated_bytes=allocated)
    else:
        value, seconds = _timed(job.run, clock)
        reply(seconds=max(seconds - idle, _SHORTEST_SECONDS), peak_bytes=_peak_bytes(job))
    reply(answer=job.answer(value) if request["answer"] else None)
