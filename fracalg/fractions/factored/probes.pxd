# The C types of probes.py.
cimport cython

from fracalg.fractions.factored cimport products
from fracalg.fractions.factored.products cimport Factor, Product

cdef object estimates

cdef bint show_coprime(object ring, Factor f, Factor h, Py_ssize_t factors_in_play) except -1
@cython.locals(factor=Factor)
cdef bint show_coprime_products(object ring, Product a, Product b) except -1
cdef bint _is_small(Factor f) except -1
cdef bint _is_worth_a_value(Factor f, Py_ssize_t factors_in_play) except -1
cdef bint _is_coprime_to(object ring, object value, Factor h) except -1
cdef object _value(object ring, Factor f)
@cython.locals(factor=Factor)
cdef object _product_value(object ring, Product a)
cdef object _floor(object ring, Factor f)
