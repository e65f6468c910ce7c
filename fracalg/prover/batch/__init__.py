"""Work in killable processes: hard time limits, parallel batches and clusters.

The names outside `__all__` are for fracalg's other packages, and may change.
"""

from fracalg._workers.batches import Interrupted
from fracalg._workers.batches import Outcome as Outcome
from fracalg._workers.batches import hard_limit as hard_limit
from fracalg._workers.batches import run_batch as run_batch
from fracalg._workers.cluster import dask_executor
from fracalg._workers.processes import WorkerError
from fracalg._workers.processes import run_isolated as run_isolated
from fracalg._workers.serving import in_worker as in_worker
from fracalg.prover.batch.proving import prove_all
from fracalg.prover.batch.proving import rechecked as rechecked

__all__ = ["Interrupted", "WorkerError", "dask_executor", "prove_all"]
