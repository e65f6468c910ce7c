"""Algebraic extensions of fields: number fields, finite fields, function fields of curves, and towers."""

from fracalg.rings.extensions.definition import extension
from fracalg.rings.extensions.field import Extension
from fracalg.rings.extensions.roots import adjoined_roots
from fracalg.rings.extensions.simple import finite_field, simple_extension

__all__ = ["Extension", "adjoined_roots", "extension", "finite_field", "simple_extension"]
