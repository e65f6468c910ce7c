"""Work in killable processes: hard time limits, parallel batches and clusters.

The names outside `__all__` are for fracalg's other packages, and may change.
"""

from fracalg.prover.batch.cluster import dask_executor
from fracalg.prover.batch.isolation import WorkerError
from fracalg.prover.batch.isolation import run_isolated as run_isolated
from fracalg.prover.batch.proving import prove_all
from fracalg.prover.batch.proving import rechecked as rechecked
from fracalg.prover.batch.runner import Interrupted
from fracalg.prover.batch.runner import Outcome as Outcome
from fracalg.prover.batch.runner import hard_limit as hard_limit
from fracalg.prover.batch.runner import run_batch as run_batch
from fracalg.prover.batch.worker import in_worker as in_worker

__all__ = ["Interrupted", "WorkerError", "dask_executor", "prove_all"]
