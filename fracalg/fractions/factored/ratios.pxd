# The C types of ratios.py.
cimport cython

from fracalg.fractions.factored cimport gcds, products
from fracalg.fractions.factored.products cimport Product

cdef object estimates, polynomials, fmpq, fmpz, _UNIT, _SHORT_BITS
cdef Py_ssize_t _LONG_SUM

@cython.final
@cython.no_gc
@cython.freelist(16)
cdef class Ratio:
    cdef readonly object scalar
    cdef readonly Product above, below

cdef Ratio _constant(object scalar)
cpdef Ratio integer(object ring, object n)
cpdef bint has_unit_scalar(Ratio a)
cpdef Ratio from_polynomial(object ring, object polynomial, object degree)
@cython.locals(inside=Ratio, above_a=Product, above_b=Product, below_a=Product, below_b=Product)
cpdef Ratio add(object ring, Ratio a, Ratio b)
cdef tuple _common_scalar(object a, object b)
cdef object _multiple(object polynomial, object scale)
cpdef object expansion(object ring, object scale, Product a, Product b)
cpdef object expanded_side(object ring, Ratio a, bint below)
cpdef Ratio add_integer(object ring, Ratio a, object n)
cpdef Ratio negative(Ratio a)
cpdef Ratio multiply(object ring, Ratio a, Ratio b)
cpdef Ratio inverse(Ratio a)
cdef object _scalar_product(object a, object b)
cdef object _checked(object scalar)
