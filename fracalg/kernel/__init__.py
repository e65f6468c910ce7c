"""The trusted part: sparse Horner normal form, and the checker of certificates. It needs no FLINT."""

from fracalg.kernel.certificate import Theorem, check
from fracalg.kernel.polynomial import HornerForm

__all__ = ["HornerForm", "Theorem", "check"]
