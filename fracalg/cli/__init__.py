"""The `fracalg` command. Each subcommand is a module that is loaded only when it runs."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from fracalg import __version__, limits
from fracalg.cli import console
from fracalg.cli.options import Parser
from fracalg.errors import FracalgError

__all__ = ["main"]

_COMMANDS = {
    "prove": "decide theorems, given as text or in .frac files",
    "check": "replay certificates with the kernel alone",
    "simplify": "bring an expression to lowest terms",
    "det": "compute the determinant of a matrix in a table file",
    "solve": "solve linear equations, or a table of their coefficients",
    "formulas": "verify files of the Explicit-Formulas Database",
}
_EXIT_CODES = """\
exit codes:
  0  all proved or done
  1  something refuted, vacuous, rejected or without a solution
  2  bad input
  3  unknown: a budget ran out
"""


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, and return its exit code."""
    if sys.stderr is None:  # closed, and `print` would take standard output in its place
        sys.stderr = io.StringIO()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        try:
            return _run(list(sys.argv[1:] if arguments is None else arguments))
        finally:
            if sys.stdout:
                sys.stdout.flush()
    except SystemExit as stop:
        return int(stop.code or 0)
    except KeyboardInterrupt:
        return console.INTERRUPTED
    except FracalgError as error:
        console.complain(str(error))
        return console.EXIT_CODES[console.verdict_of(error)]
    except MemoryError:
        console.complain("out of memory")
        return console.EXIT_CODES["unknown"]
    except BrokenPipeError:
        _discard_output()
        return console.PIPE_CLOSED
    except OSError as error:
        _discard_output()
        console.complain(str(error))
        return console.EXIT_CODES["error"]
    except Exception:
        # Python's own exit code would read as "refuted".
        sys.excepthook(*sys.exc_info())
        console.complain("this is a fault in fracalg, not in your input")
        return console.INTERNAL_FAULT


def _run(arguments: list[str]) -> int:
    if not arguments or arguments[0] not in _COMMANDS:
        overview = _overview()
        overview.parse_args(arguments[:1] or ["--help"])
    name = arguments[0]
    command = import_module(f"fracalg.cli.{name}")
    parser = Parser(f"fracalg {name}", command.__doc__, f"examples:\n{command.EXAMPLES}\n{_EXIT_CODES}")
    command.add_options(parser)
    parser.add_common_options()
    options = parser.read(arguments[1:])
    with limits.using(**dict(options.limit)):
        return int(command.run(options))


def _overview() -> Parser:
    examples = 'examples:\n  fracalg prove "(x^2 - 1)/(x - 1) = x + 1"\n  fracalg det --help\n'
    about = "Exact fractions, and checked proofs of rational-function identities."
    parser = Parser("fracalg", about, f"{examples}\n{_EXIT_CODES}")
    parser.add_argument("--version", action="version", version=f"fracalg {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, job in _COMMANDS.items():
        commands.add_parser(name, help=job)
    return parser


def _discard_output() -> None:
    """Python flushes standard output once more as it exits, and would complain again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
