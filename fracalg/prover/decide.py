"""Decides one statement under the time limit in force, by the method that fits it."""

from __future__ import annotations

import time
from contextlib import suppress
from dataclasses import replace

from fracalg import _clock
from fracalg._workers.timed import run_within
from fracalg.errors import CertificateError, LimitError, TimeLimitError, WorkerError
from fracalg.prover.result import UNKNOWN, Result, proved
from fracalg.prover.sampling import identity_proof
from fracalg.terms.statement import Statement


def decide_within(statement: Statement, timeout: float | None = None, explain: bool = True) -> Result:
    """`decide`, in a worker if it turns out long. With no timeout, the limit in force holds."""
    start = time.perf_counter()
    try:
        return run_within(timeout, decide, statement, explain)
    except (TimeLimitError, WorkerError) as error:
        return Result(statement, UNKNOWN, str(error), seconds=time.perf_counter() - start)


def decide(statement: Statement, explain: bool = True) -> Result:
    start = time.perf_counter()
    try:
        result = _by_its_method(statement, explain)
    except (TimeLimitError, LimitError) as error:
        result = Result(statement, UNKNOWN, str(error))
    except CertificateError as error:
        result = Result(statement, UNKNOWN, f"the kernel rejected the proof that the search found: {error}")
    return replace(result, seconds=time.perf_counter() - start)


def _by_its_method(statement: Statement, explain: bool) -> Result:
    # Each method is loaded only now, so that an identity of polynomials is proved without FLINT.
    _clock.enter_phase("searching for a proof")
    if statement.uses or statement.using:
        from fracalg.prover.links import decide_by_links

        return decide_by_links(statement, explain, decide)
    identity = identity_proof(statement)
    if identity and not (statement.hypotheses or statement.divisors):
        with suppress(CertificateError):  # the sides only had one value at the sample
            return proved(statement, identity, explain)
        identity = None
    from fracalg.prover.links import with_wrong_links

    if statement.over == "field" or statement.characteristic:
        from fracalg.prover.fields import decide_in_fields

        return with_wrong_links(decide_in_fields(statement, identity, explain))
    from fracalg.prover.structures.decide import decide_in_structures

    return with_wrong_links(decide_in_structures(statement, identity, explain))
