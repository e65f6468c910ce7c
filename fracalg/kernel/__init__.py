"""The trusted part: sparse Horner normal form, and the checker of certificates. It needs no FLINT."""

from typing import TYPE_CHECKING

from fracalg._upward import on_first_use
from fracalg.kernel.certificate import Theorem, check

if TYPE_CHECKING:
    from fracalg.prover.horner_form import HornerForm

__all__ = ["HornerForm", "Theorem", "check"]

# Users find the normal form here, but nothing in the kernel relies on it.
__getattr__ = on_first_use(globals(), {"HornerForm": "prover.horner_form"})
