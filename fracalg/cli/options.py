"""The argument parser, and the options that several commands share."""

from __future__ import annotations

import argparse
import codecs
import math
import re
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING, Any, NoReturn

from fracalg import limits
from fracalg.errors import InputError

if TYPE_CHECKING:
    from concurrent.futures import Executor

# Put before an argument such as -x=-x, which argparse would take for an option. No real argument holds it.
_MASK = "\0"


class Parser(argparse.ArgumentParser):
    """Takes arguments that start with one minus sign as text, since -h is the only short option."""

    def __init__(
        self, prog: str, description: str | None = None, epilog: str | None = None, **settings: Any
    ) -> None:
        formatter = argparse.RawDescriptionHelpFormatter
        super().__init__(prog, None, description, epilog, formatter_class=formatter, **settings)
        self.register("type", None, _unmask)

    def read(self, arguments: Sequence[str]) -> argparse.Namespace:
        end = arguments.index("--") if "--" in arguments else len(arguments)
        masked = [_MASK + word if re.match(r"-(?!h$|$|-[a-z])", word) else word for word in arguments[:end]]
        return self.parse_intermixed_args(masked + [_MASK + word for word in arguments[end + 1 :]])

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {message.replace(_MASK, '')}\nSee {self.prog} --help.\n")

    def add_timeout(self, item: str, default: float | None = None) -> None:
        about = f"the time allowed for {item} (default: {default or 'no limit'})"
        self.add_argument("--timeout", type=_seconds, default=default, metavar="SECONDS", help=about)

    def add_jobs(self, work: str = "work on N items at once") -> None:
        about = f"{work}; 0 for one on each core (default: 1)"
        self.add_argument("--jobs", type=count, default=1, metavar="N", help=about)

    def add_scheduler(
        self, about: str = "send the work to a Dask cluster; its certificates are checked again here"
    ) -> None:
        self.add_argument("--scheduler", metavar="ADDRESS", help=about)

    def add_exports(self) -> None:
        self.add_argument("--certificate", metavar="OUT", help="write one certificate of all that was proved")
        self.add_argument("--coq", metavar="OUT", help="write all that was proved as a file for coqc")

    def add_algebra_options(self) -> None:
        self.add_argument("--factor", action="store_true", help="print the result as a product of primes")
        self.add_argument("--latex", action="store_true", help="print the result as LaTeX")
        self.add_argument("--modulus", metavar="P", help="compute modulo a prime, such as 7 or 2^255-19")

    def add_common_options(self) -> None:
        self.add_argument(
            "--json", action="store_true", help="print one JSON object a line, and nothing else"
        )
        self.add_argument(
            "--encoding",
            type=_encoding,
            metavar="NAME",
            help="the input's encoding (default: UTF-8, UTF-16 or Windows-1252, whichever fits)",
        )
        self.add_argument(
            "--limit",
            type=_limit,
            action="append",
            default=[],
            metavar="NAME=VALUE",
            help=f"change one of the limits {', '.join(limits.current())}",
        )


def executor_of(options: argparse.Namespace) -> AbstractContextManager[Executor | None]:
    if options.scheduler is None:
        return nullcontext()
    from fracalg._workers.cluster import dask_executor

    return dask_executor(options.scheduler)


def modulus_of(options: argparse.Namespace) -> int:
    """The prime that --modulus gives, or 0."""
    from fracalg.terms import constants, parse_expression
    from fracalg.terms.integers import is_prime

    if options.modulus is None:
        return 0
    modulus = constants.integer_value(parse_expression(options.modulus), "the modulus")
    if not is_prime(modulus):
        raise InputError(f"the modulus must be a prime, and {options.modulus} is not")
    return modulus


def count(word: str) -> int:
    if not re.fullmatch("[0-9]{1,9}", word):
        raise argparse.ArgumentTypeError(f"expected a whole number, 0 or more, not {_unmask(word)!r}")
    return int(word)


def _unmask(word: str) -> str:
    return word.removeprefix(_MASK)


def _seconds(word: str) -> float:
    try:
        seconds = float(word)
    except ValueError:
        seconds = math.nan
    if not seconds > 0:
        raise argparse.ArgumentTypeError(f"expected a positive number of seconds, not {_unmask(word)!r}")
    return seconds


def _encoding(word: str) -> str:
    try:
        return codecs.lookup(word).name
    except (LookupError, ValueError):
        raise argparse.ArgumentTypeError(f"there is no text encoding {_unmask(word)!r}") from None


def _limit(word: str) -> tuple[str, int]:
    found = re.fullmatch(r"([\w-]+)=([0-9][0-9_,]{0,40})(?:[eE]([0-9]{1,2}))?", word)
    if not found:
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, such as terms=1e8, not {_unmask(word)!r}")
    return found[1].replace("-", "_"), int(re.sub("[_,]", "", found[2])) * 10 ** int(found[3] or 0)
