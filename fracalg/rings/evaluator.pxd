# The C types of evaluator.py.
cimport cython

from fracalg.rings cimport horner

cdef object dense, ZZ, UNCHECKED_BITS
cdef long long _FEW_POINTS, _WORD_BITS

@cython.final
cdef class _Power:
    cdef dict __dict__
    cdef readonly object polynomial, exponent, degree, bits

@cython.final
cdef class Evaluator:
    cdef object target, field, prime, above, below, degree, bits
    cdef list powers
    cdef Py_ssize_t count
    cdef long long points_seen

    @cython.locals(power=_Power, point_bits=cython.longlong, has_schemes=bint, largest=object)
    cpdef object at(self, object point)

cdef object _integer_value(_Power power, object point, object words, long long point_bits)
