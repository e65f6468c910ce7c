"""Work in killable processes: hard time limits, parallel batches and clusters."""

from fracalg.prover.batch.cluster import dask_executor
from fracalg.prover.batch.isolation import WorkerError, run_isolated
from fracalg.prover.batch.proving import prove_all, rechecked
from fracalg.prover.batch.runner import Interrupted, Outcome, hard_limit, run_batch
from fracalg.prover.batch.worker import in_worker

__all__ = [
    "Interrupted",
    "Outcome",
    "WorkerError",
    "dask_executor",
    "hard_limit",
    "in_worker",
    "prove_all",
    "rechecked",
    "run_batch",
    "run_isolated",
]
