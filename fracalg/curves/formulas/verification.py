"""From formula files to results, within a hard time limit."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from fracalg import _clock
from fracalg._workers.batches import run_batch
from fracalg.curves.formulas import claims
from fracalg.curves.formulas.formula import Formula, read_formula
from fracalg.curves.formulas.judging import Judge, Judgement
from fracalg.curves.formulas.result import ERROR, FormulaResult
from fracalg.curves.formulas.sources import FormulaSources, PathName, formula_files, load, path_text
from fracalg.errors import CertificateError, FracalgError, InputError, LimitError, TimeLimitError
from fracalg.kernel.certificate import check
from fracalg.prover.certificates import join
from fracalg.prover.result import PROVED, UNKNOWN
from fracalg.terms import parse_theorems
from fracalg.terms.printing import abbreviate

if TYPE_CHECKING:
    from concurrent.futures import Executor


@dataclass(frozen=True)
class FormulaJob:
    """A formula with the texts that it needs, or why they could not be read. It runs on any machine."""

    path: str
    sources: FormulaSources | FracalgError
    encoding: str | None

    def run(self) -> FormulaResult:
        start = time.perf_counter()
        try:
            result = self._verify()
        except TimeLimitError as error:
            result = self.failed(error)
        except FracalgError as error:
            # A fault of the shape's file is told once for each formula, so it must say which.
            message = str(error) if str(error).startswith(f"{self.path}:") else f"{self.path}: {error}"
            result = FormulaResult(self.path, ERROR, message)
        return replace(result, seconds=time.perf_counter() - start)

    def failed(self, error: FracalgError, seconds: float = 0.0) -> FormulaResult:
        return FormulaResult(self.path, UNKNOWN, str(error), seconds=seconds)

    def recheck(self, result: FormulaResult) -> FormulaResult:
        """A result from elsewhere, once all that "proved" and "it also doubles" rest on is checked here."""
        if not isinstance(result, FormulaResult):
            raise CertificateError("what came back is no result for a formula")
        if result.verdict != PROVED:
            return replace(result, name=self.path)
        formula = self._formula()
        wanted = [claims.correctness(formula)]
        wanted += [claims.doubling_by_addition(formula)] if result.doubles else []
        if result.certificate is None:
            raise CertificateError("the result has no certificate")
        theorems = check(result.certificate)
        expected = parse_theorems("\n".join(str(claim.statement) for claim in wanted))
        if [theorem.statement for theorem in theorems] != expected:
            raise CertificateError("the certificate is not a proof of this formula")
        if any(Judge(claim, explain=False).objection() for claim in wanted):
            raise CertificateError("the certificate is about no input with a valid output")
        return replace(result, name=self.path, excluded_characteristics=theorems[0].excluded_characteristics)

    def _formula(self) -> Formula:
        if isinstance(self.sources, FracalgError):
            raise self.sources
        return read_formula(self.sources)

    def _verify(self) -> FormulaResult:
        _clock.enter_phase("reading the formula")
        formula = self._formula()
        claim = claims.correctness(formula)
        judgement = _judged(claim, explain=True)
        certificates = [judgement.certificate] if judgement.certificate else []
        doubles, warnings = None, self._misplaced(formula)
        if formula.operation == "addition":
            try:
                doubles, certificate = _doubles(formula)
            except InputError as error:
                warnings.append(f"whether it doubles is unknown: {error}")
            else:
                certificates += [certificate] if certificate and certificates else []
        if formula.unified and doubles is False:
            warnings.append("it is tagged `unified`, but it does not double")
        return FormulaResult(
            self.path,
            judgement.verdict,
            judgement.message,
            formula.operation,
            tuple(abbreviate(term, 400) for term in formula.system.assumptions + formula.assumptions),
            judgement.conditions,
            judgement.exceptional,
            judgement.excluded,
            judgement.counterexample,
            doubles,
            formula.cost,
            tuple(warnings),
            join(certificates) if certificates else None,
            self.encoding,
        )

    def _misplaced(self, formula: Formula) -> list[str]:
        assert isinstance(self.sources, FormulaSources)
        folder = self.sources.system_folder
        if not formula.applies_to or folder in formula.applies_to:
            return []
        return [f"it is meant for {', '.join(formula.applies_to)}, but was verified for {folder}"]


def _judged(claim: claims.Claim, explain: bool) -> Judgement:
    try:
        return Judge(claim, explain).judgement()
    except (TimeLimitError, LimitError) as error:
        return Judgement(UNKNOWN, str(error))
    except CertificateError as error:
        return Judgement(UNKNOWN, f"the kernel rejected the proof that the search found: {error}")


def _doubles(formula: Formula) -> tuple[bool, dict[str, Any] | None]:
    """Whether an addition doubles, with the certificate if so. Raises InputError if that stays open."""
    claim = claims.doubling_by_addition(formula)
    judgement = _judged(claim, explain=False)
    if judgement.verdict == UNKNOWN:
        raise InputError(judgement.message)
    return judgement.verdict == PROVED, judgement.certificate


def formula_job(path: PathName, encoding: str | None = None) -> FormulaJob:
    name = path_text(path)
    try:
        return FormulaJob(name, load(name, encoding), encoding)
    except FracalgError as error:
        return FormulaJob(name, error.with_traceback(None), encoding)


def verify_formula(
    path: PathName, *, timeout: float | None = 60, encoding: str | None = None
) -> FormulaResult:
    """Verify the file SHAPE/SYSTEM/OPERATION/NAME. One that cannot be read gets the verdict "error"."""
    return run_batch(FormulaJob.run, [formula_job(path, encoding)], FormulaJob.failed, timeout=timeout)[0]


def verify_formulas(
    paths: PathName | Iterable[PathName],
    *,
    timeout: float | None = 60,
    encoding: str | None = None,
    jobs: int = 1,
    executor: Executor | None = None,
    on_result: Callable[[int, FormulaResult], object] | None = None,
) -> list[FormulaResult]:
    """A result for each of `formula_files(paths)`, in order. `timeout` is for each formula.

    The files are read here, and what comes back through an `executor` is checked again here.
    `on_result(position, result)` is called as each ends. Ctrl-C raises `Interrupted` with the results so far.
    """
    return run_batch(
        FormulaJob.run,
        [formula_job(path, encoding) for path in formula_files(paths)],
        FormulaJob.failed,
        timeout=timeout,
        jobs=jobs,
        executor=executor,
        verify=FormulaJob.recheck,
        on_result=on_result,
    )
