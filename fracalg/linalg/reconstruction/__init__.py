"""Rational functions from their values modulo primes, at a cost that follows their size."""

from fracalg.linalg.reconstruction.black_box import reconstruct

__all__ = ["reconstruct"]
