"""Proves all the statements of a plan, and gathers their verdicts into one."""

from __future__ import annotations

import time
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import replace

from fracalg._workers.batches import worker_count
from fracalg._workers.timed import require_seconds
from fracalg.curves.counterexamples import best_counterexample
from fracalg.curves.obligations import Obligation, Plan
from fracalg.curves.result import CurveResult, PathResult, worst
from fracalg.kernel import check
from fracalg.prover import Result
from fracalg.prover.batch import prove_all
from fracalg.prover.certificates import join
from fracalg.prover.result import listed
from fracalg.prover.tracing.paths import IMPOSSIBLE
from fracalg.terms import Statement, graph

_SECONDS_FOR_A_TRY = 2.0


def verify(
    make_plan: Callable[[], Plan], timeout: float | None, jobs: int, executor: Executor | None
) -> CurveResult:
    started = time.monotonic()
    # Bad options are refused before any time is spent.
    require_seconds(timeout)
    worker_count(jobs)
    plan = make_plan()
    return replace(_outcome(plan, timeout, jobs, executor), seconds=time.monotonic() - started)


def _outcome(plan: Plan, timeout: float | None, jobs: int, executor: Executor | None) -> CurveResult:
    name, assumptions = f"{plan.title} on {plan.curve}", tuple(plan.assumptions)
    has_no_case = not (plan.obligations or plan.unfinished)
    if (plan.domains or has_no_case) and (fault := _lack_of_inputs(plan, timeout)):
        verdict, reason = fault
        return CurveResult(name, verdict, dict.fromkeys(plan.laws, verdict), (), assumptions, reason=reason)
    results = list(
        map(_unless_wrongly_dropped, plan.obligations, _prove_paths(plan, timeout, jobs, executor))
    )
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
    return replace(
        outcome, reason=_reason(plan, paths, results), summarised=len(plan.laws) > 1 or not plan.has_reference
    )


def _prove_paths(plan: Plan, timeout: float | None, jobs: int, executor: Executor | None) -> list[Result]:
    """Each path is first tried briefly without the hypotheses that are `seldom_needed`."""

    def attempt(statements: list[Statement], seconds: float | None) -> list[Result]:
        # prove starts a worker only for a path that needs one
        if plan.decider or (jobs == 1 and executor is None):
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


def _unless_wrongly_dropped(obligation: Obligation, result: Result) -> Result:
    """The function never ran to the end of such a path, so an input that takes it refutes nothing."""
    if obligation.path.outcome == IMPOSSIBLE and result.verdict == "refuted":
        return Result(result.statement, "unknown", "the search dropped a path that is possible")
    return result


def _path_result(obligation: Obligation, result: Result) -> PathResult:
    path = obligation.path
    description = "; ".join(filter(None, [obligation.case, str(path)]))
    if result and (path.outcome == IMPOSSIBLE or not (path.value and path.value.goal)):
        reason = "no input takes it"
    else:
        reason = result.reason if result.verdict == "unknown" else path.error
    return PathResult(obligation.law, description, result.verdict, reason or "", result.statement)


def _reason(plan: Plan, paths: Sequence[PathResult], results: Sequence[Result]) -> str:
    reasons = [f"{law}: {reason}" for law, reason in plan.unfinished.items()]
    if undecided := [path for path in paths if path.verdict == "unknown"]:
        first = undecided[0]
        reasons.append(
            f"undecided paths: {len(undecided)}; first {first.law}, {first.description}: {first.reason}"
        )
    if unproved := sorted({prime for result in results for prime in result.unproved_characteristics}):
        reasons.append(f"the budget ran out on characteristic {listed(unproved)}")
    return "\n".join(reasons)
