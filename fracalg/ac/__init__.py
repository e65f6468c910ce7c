"""Equality, matching and rewriting modulo associativity and commutativity, after Braibant and Pous."""

from fracalg.ac.errors import NoMatchError, RejectedMatchError
from fracalg.ac.instances import Instance, Instances
from fracalg.ac.theory import Theory

__all__ = ["Instance", "Instances", "NoMatchError", "RejectedMatchError", "Theory"]
