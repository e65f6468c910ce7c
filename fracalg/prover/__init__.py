"""The prover: an untrusted search whose every proof the kernel checks."""

from fracalg.prover.api import prove
from fracalg.prover.carrier import Carrier
from fracalg.prover.chain import Chain
from fracalg.prover.counterexample import Counterexample
from fracalg.prover.result import Result

__all__ = ["Carrier", "Chain", "Counterexample", "Result", "prove"]
