# The C types of products.py.
cimport cython

cdef object fmpq, guards, _UNIT
cdef Py_ssize_t _SHORT, _MANY_PAIRS

@cython.final
cdef class Factor:
    cdef readonly object polynomial, degree, key
    cdef object value
    cdef bint tame

@cython.final
cdef class Product:
    cdef readonly dict linear
    cdef readonly list others
    cdef readonly object degree
    cdef public list pending
    cdef public object known

@cython.final
cdef class Ratio:
    cdef readonly object scalar
    cdef readonly Product above, below

cdef Product _ONE

@cython.locals(numbers=list)
cdef bytes _linear_key(object polynomial)
cdef bint _is_tame(object polynomial, object degree) except -1
cpdef list powers_of(Product a)
cdef Py_ssize_t _count(Product a) except -1
@cython.locals(factor=Factor)
cdef Product _single(object polynomial, object degree)
cpdef Product from_powers(list powers)
@cython.locals(factor=Factor, linear=dict, others=list, result=Product)
cdef Product _times(Product a, list powers, object scale)
@cython.locals(other=Factor, index=Py_ssize_t)
cdef Factor _include(list powers, Factor factor, object exponent)
@cython.locals(result=Product)
cdef Product _multiply(Product a, Product b)
@cython.locals(factor=Factor, polynomials=list, divisors=list)
cpdef object expand(object ring, Product a)
@cython.locals(shared=list)
cpdef tuple split_common(object ring, Product a, Product b, bint cheaply)
@cython.locals(factor=Factor, other=Factor)
cdef list _same_powers(Product a, Product b)
@cython.locals(side=Product)
cdef bint _coprime_at_once(object ring, Product a, Product b, bint cheaply) except -1
@cython.locals(
    factor=Factor, other=Factor, right=list, settled=list, waiting=list,
    linear=Py_ssize_t, untouched=Py_ssize_t, first=Py_ssize_t, index=Py_ssize_t,
)
cdef tuple _split_pairwise(object ring, Product a, Product b, list shared, bint cheaply)
cdef list _scaled(list powers, object scale)
cdef object _split_factors(object ring, Factor f, Factor h, bint cheaply, bint often)
cdef Product _cofactor(object ring, Factor f, object divisor)
cdef object _value(object ring, Factor f)
cpdef Ratio constant(object scalar)
cpdef Ratio integer(object ring, object n)
cpdef bint has_unit_scalar(Ratio a)
cpdef Ratio add_integer(object ring, Ratio a, object n)
cpdef Ratio from_polynomial(object ring, object polynomial, object degree)
@cython.locals(inside=Ratio)
cpdef Ratio add(object ring, Ratio a, Ratio b, bint subtract)
cdef object _scaled_expansion(object ring, Product a, Product b, object scale)
cpdef Ratio multiply(object ring, Ratio a, Ratio b, bint divide)
cdef object _scalar_product(object a, object b)
cdef object _checked(object scalar)
