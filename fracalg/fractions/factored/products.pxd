# The C types of products.py.
cimport cython

cdef object estimates, polynomials
cdef Py_ssize_t SHORT, TINY, _FEW_PRODUCTS

@cython.final
@cython.no_gc
cdef class Factor:
    cdef dict __dict__
    cdef readonly object polynomial, degree, key

@cython.final
@cython.no_gc
cdef class Product:
    cdef dict __dict__
    cdef readonly dict linear
    cdef readonly list others
    cdef readonly object degree

cdef Product ONE

@cython.locals(numbers=list)
cdef bytes _linear_key(object polynomial)
cdef bint has_modest_degree(object polynomial, object degree) except -1
@cython.locals(powers=list)
cpdef list powers_of(Product a)
cpdef Py_ssize_t count(Product a) except -1
@cython.locals(factor=Factor, terms=Py_ssize_t)
cdef Product from_normalised(object polynomial, object degree)
cpdef Product from_powers(list powers)
@cython.locals(factor=Factor, linear=dict, others=list, result=Product, partial=tuple, lacking=list)
cdef Product times_powers(Product a, list powers, object scale)
@cython.locals(other=Factor, index=Py_ssize_t)
cdef Factor _include(list powers, Factor factor, object exponent)
@cython.locals(result=Product)
cpdef Product multiply(Product a, Product b)
cpdef object times(object a, object b)
@cython.locals(factor=Factor, partial=tuple, multipliers=list, divisors=list)
cpdef object expand(object ring, Product a)
