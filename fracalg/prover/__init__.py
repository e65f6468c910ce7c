"""The prover: an untrusted search whose every proof the kernel checks."""

from typing import TYPE_CHECKING

from fracalg._upward import on_first_use
from fracalg.prover.api import prove
from fracalg.prover.chain import Chain
from fracalg.prover.result import Result

if TYPE_CHECKING:
    from fracalg.prover.carrier import Carrier
    from fracalg.prover.counterexample import Counterexample

__all__ = ["Carrier", "Chain", "Counterexample", "Result", "prove"]

# An identity is proved without these, and without the rings that they load.
__getattr__ = on_first_use(
    globals(), {"Carrier": "prover.carrier", "Counterexample": "prover.counterexample"}
)
