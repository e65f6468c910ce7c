# The C types of gcds.py.
cimport cython

from fracalg.fractions.factored cimport probes, products
from fracalg.fractions.factored.products cimport Factor, Product

cdef object estimates, polynomials
cdef Py_ssize_t _MANY_PAIRS

@cython.locals(split=tuple)
cpdef tuple split_gcd(object ring, Product a, Product b)
@cython.locals(split=tuple, large_a=list, large_b=list)
cpdef tuple split_cheap_divisor(object ring, Product a, Product b)
cdef list _large_powers(Product a)
@cython.locals(few=Product, many=Product, factor=Factor, other=Factor, shared=list)
cpdef tuple split_equal_factors(Product a, Product b)
cdef bint _are_plainly_coprime(Product a, Product b) except -1
@cython.locals(side=Product)
cdef bint _have_coprime_expansions(object ring, Product a, Product b) except -1
@cython.locals(
    factor=Factor, other=Factor, left=list, right=list, shared=list, settled=list,
    left_linear=Py_ssize_t, right_linear=Py_ssize_t, first=Py_ssize_t, index=Py_ssize_t,
)
cdef tuple _split_pairwise(object ring, Product a, Product b)
cdef list _scaled_powers(Product a, object scale)
cdef object _split_factors(Factor f, Factor h)
cdef bint _is_likely_multiple(Factor f, Factor h) except -1
cdef Product _cofactor(Factor f, object divisor)
