"""What `simplify`, `det` and `solve` share: one computation, its time limit, and the form of its value."""

from __future__ import annotations

import math
from argparse import Namespace
from collections.abc import Callable, Sequence
from typing import Any

from fracalg import _clock
from fracalg._workers.timed import run_within
from fracalg.cli.console import Entry, Report, failure
from fracalg.cli.files import display_name
from fracalg.errors import FracalgError


def report_computation(
    name: str, options: Namespace, read: Callable[[], str], compute: Callable[[str, Namespace], Entry]
) -> int:
    """Print `compute(read(), options)`, or what went wrong, and return the exit code."""
    with Report(1) as report:
        try:
            entry = run_within(options.timeout or math.inf, compute, read(), options, try_here=False)
        except FracalgError as error:
            entry = failure(display_name(name), error, options.json)
        report.add(0, entry)
    return report.exit_code


def value_text(value: Any, options: Namespace) -> str:
    _clock.enter_phase("factoring the result" if options.factor else "writing the result")
    shown = value.factor() if options.factor and value else value
    _clock.allow()
    return str(shown.latex() if options.latex else shown)


def proviso_lines(conditions: Sequence[Any], options: Namespace) -> list[str]:
    texts = [rf"{c.latex()} \neq 0" if options.latex else f"{c} != 0" for c in conditions]
    return [f"{'% ' * options.latex}where {' and '.join(texts)}"] * bool(texts)
