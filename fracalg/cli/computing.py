"""What `simplify` and `det` share: one computation, its time limit, and the form of its value."""

from __future__ import annotations

import signal
import threading
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from fracalg.cli.console import Entry, Report, failure
from fracalg.cli.files import display_name
from fracalg.errors import FracalgError


def report_computation(
    name: str, options: Namespace, read: Callable[[], str], compute: Callable[[str, Namespace], Entry]
) -> int:
    """Print `compute(read(), options)`, or what went wrong, and return the exit code."""
    with Report(1) as report:
        try:
            text = read()
            if options.timeout is None:
                with _ended_at_once_by_ctrl_c():
                    entry = compute(text, options)
            else:
                from fracalg.prover.batch import run_isolated

                entry = run_isolated(compute, (text, options), options.timeout)
        except FracalgError as error:
            entry = failure(display_name(name), error, options.json)
        report.add(0, entry)
    return report.exit_code


def value_text(value: Any, options: Namespace) -> str:
    shown = value.factor() if options.factor and value else value
    return str(shown.latex() if options.latex else shown)


@contextmanager
def _ended_at_once_by_ctrl_c() -> Iterator[None]:
    """Python's own handler would wait until FLINT returns."""
    ours = (
        threading.current_thread() is threading.main_thread()
        and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    )
    if ours:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        yield
    finally:
        if ours:
            signal.signal(signal.SIGINT, signal.default_int_handler)
