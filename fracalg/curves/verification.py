"""Proves all the statements of a plan, and gathers their verdicts into one."""

from __future__ import annotations

import re
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import replace

from fracalg._workers.batches import worker_count
from fracalg._workers.timed import require_seconds, time_limit
from fracalg.curves.counterexamples import best_counterexample, replayed
from fracalg.curves.models import Curve
from fracalg.curves.obligations import Obligation, Plan
from fracalg.curves.result import CurveResult, PathResult, worst
from fracalg.errors import OperandError, TimeLimitError
from fracalg.kernel import check
from fracalg.prover import Result
from fracalg.prover.batch import prove_all
from fracalg.prover.certificates import join
from fracalg.prover.result import listed
from fracalg.prover.tracing.guard import DifferenceError, not_replayed
from fracalg.prover.tracing.paths import IMPOSSIBLE
from fracalg.prover.tracing.run import NeedsIntegersError, Reading, Trust
from fracalg.prover.tracing.samples import decide_plainly
from fracalg.terms import Statement, graph

_SECONDS_FOR_A_TRY = 2.0
# Such an error shows that a function was not written for tuples, and so does not refute it.
_NO_TUPLE = re.compile(r"(TypeError|AttributeError): .*'tuple'")


def verify(
    make_plan: Callable[[Curve, Reading], Plan],
    curve: Curve,
    trust: Trust | None,
    timeout: float | None,
    jobs: int,
    executor: Executor | None,
) -> CurveResult:
    """A function that turns out to compute on integers is traced again on those, and judged over GF(p).

    Over GF(p^2), one that looks into a coordinate is first traced again on tuples.
    """
    started = time.monotonic()
    # Bad options are refused before any time is spent.
    require_seconds(timeout)
    worker_count(jobs)
    reading, plan, refusal = Reading({} if trust is None else trust), None, None
    try:
        plan = make_plan(curve, reading)
    except NeedsIntegersError as error:
        refusal = error
    if on_tuples := not plan and curve.is_quadratic:
        with suppress(NeedsIntegersError):
            plan = make_plan(curve, Reading(reading.trust, on_tuples=True))
    plan = plan or make_plan(curve.over_prime_field(), Reading(reading.trust, True, on_tuples=on_tuples))
    result = _outcome(plan, timeout, jobs, executor)
    if on_tuples and result.counterexample and _NO_TUPLE.match(result.counterexample.error or ""):
        raise OperandError(f"{refusal}; on tuples, the function raises {result.counterexample.error}")
    return replace(result, seconds=time.monotonic() - started)


def _outcome(plan: Plan, timeout: float | None, jobs: int, executor: Executor | None) -> CurveResult:
    name, assumptions = f"{plan.title} on {plan.curve}", (*plan.assumptions, *plan.reading.assumptions())
    has_no_case = not (plan.obligations or plan.unfinished)
    if (plan.domains or has_no_case) and (fault := _lack_of_inputs(plan, timeout)):
        verdict, reason = fault
        return CurveResult(name, verdict, dict.fromkeys(plan.laws, verdict), (), assumptions, reason=reason)
    results = _prove_paths(plan, timeout, jobs, executor)
    results = [_confirmed(*pair, timeout) for pair in zip(plan.obligations, results, strict=True)]
    notes = _replay_all(plan, results, timeout) if all(results) and not plan.unfinished else []
    coverage = [certificate for certificates in plan.coverage.values() for certificate in certificates]
    for certificate in coverage:
        check(certificate)
    paths = tuple(map(_path_result, plan.obligations, results))
    laws = {
        law: worst(
            [path.verdict for path in paths if path.law == law] + ["unknown"] * (law in plan.unfinished)
        )
        for law in plan.laws
    }
    outcome = CurveResult(name, worst(laws.values()), laws, paths, assumptions, plan.conditions)
    if outcome.verdict == "proved":
        excluded = sorted({prime for result in results for prime in result.excluded_characteristics})
        certificate = join([*(result.certificate for result in results if result.certificate), *coverage])
        outcome = replace(outcome, excluded_characteristics=tuple(excluded), certificate=certificate)
    elif outcome.verdict == "refuted":
        outcome = replace(outcome, counterexample=best_counterexample(plan, results, timeout))
    reason, summarised = "\n".join([*_reasons(plan, paths, results), *notes]), len(plan.laws) > 1
    return replace(
        outcome, reason=reason, summarised=summarised or not plan.has_reference, left_out=tuple(plan.left_out)
    )


def _prove_paths(plan: Plan, timeout: float | None, jobs: int, executor: Executor | None) -> list[Result]:
    """Each path is first tried briefly without the hypotheses that are `seldom_needed`."""

    def attempt(statements: list[Statement], seconds: float | None) -> list[Result]:
        if (jobs == 1 and executor is None) or plan.decide is not decide_plainly:
            return [plan.decide(statement, seconds) for statement in statements]
        return prove_all(statements, timeout=seconds, jobs=jobs, executor=executor, explain=False)

    statements = [obligation.statement for obligation in plan.obligations]
    results: dict[int, Result] = {}
    if plan.seldom_needed:
        lighter = [
            replace(
                item, hypotheses=tuple(h for h in item.hypotheses if h not in plan.seldom_needed), labels=()
            )
            for item in statements
        ]
        tried = attempt(lighter, min(timeout or _SECONDS_FOR_A_TRY, _SECONDS_FOR_A_TRY))
        results = {
            at: result for at, result in enumerate(tried) if result and not result.excluded_characteristics
        }
    rest = [at for at in range(len(statements)) if at not in results]
    results.update(zip(rest, attempt([statements[at] for at in rest], timeout), strict=True))
    return [results[at] for at in range(len(statements))]


def _lack_of_inputs(plan: Plan, timeout: float | None) -> tuple[str, str] | None:
    """A verdict and its reason, unless some input is found that satisfies the assumptions."""
    fault = "vacuous", "no points satisfy the assumptions"
    for facts in plan.domains:
        result = plan.decide(Statement(graph.any_of(), tuple(facts), plan.curve.over), timeout)
        if result.verdict == "refuted":
            return None
        if result.verdict == "unknown":
            fault = "unknown", f"no points were found that satisfy the assumptions: {result.reason}"
    return fault


def _confirmed(obligation: Obligation, result: Result, timeout: float | None) -> Result:
    """A refutation stands only with an input on which the real function fails."""
    if result.counterexample is None:
        return result
    if obligation.path.outcome == IMPOSSIBLE:  # the function never ran to its end
        return Result(result.statement, "unknown", "the search dropped a path that is possible")
    try:
        with time_limit(timeout):
            return replayed(obligation, result)
    except (DifferenceError, TimeLimitError) as error:
        return Result(result.statement, "unknown", str(error))


def _replay_all(plan: Plan, results: Sequence[Result], timeout: float | None) -> list[str]:
    """Run the real function on each proved path. A difference leaves its law unfinished."""
    pairs = list(zip(plan.obligations, results, strict=True))
    impossible = {id(obligation.path) for obligation, result in pairs if result.reason or not obligation.goal}
    missed = 0
    for guard, law in {item.guard: item.law for item in plan.obligations if item.guard}.items():
        try:
            with time_limit(timeout and timeout * len(guard.paths)):
                missed += guard.check(impossible)
        except (DifferenceError, TimeLimitError) as error:
            plan.unfinished[law] = str(error)
    return [not_replayed(missed)] * bool(missed)


def _path_result(obligation: Obligation, result: Result) -> PathResult:
    path = obligation.path
    description = "; ".join(filter(None, [obligation.case, str(path)]))
    if result and not obligation.goal:
        reason = "no input takes it"
    else:
        reason = result.reason if result.verdict == "unknown" else path.error
    return PathResult(obligation.law, description, result.verdict, reason or "", result.statement)


def _reasons(plan: Plan, paths: Sequence[PathResult], results: Sequence[Result]) -> list[str]:
    reasons = [f"{law}: {reason}" for law, reason in plan.unfinished.items()]
    if undecided := [path for path in paths if path.verdict == "unknown"]:
        first = undecided[0]
        reasons.append(
            f"undecided paths: {len(undecided)}; first {first.law}, {first.description}: {first.reason}"
        )
    if unproved := sorted({prime for result in results for prime in result.unproved_characteristics}):
        reasons.append(f"the budget ran out on characteristic {listed(unproved)}")
    return reasons
