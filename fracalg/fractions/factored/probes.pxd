# The C types of probes.py.
from fracalg.fractions.factored cimport products
from fracalg.fractions.factored.products cimport Factor

cdef object estimates

cdef bint show_coprime(object ring, Factor f, Factor h, Py_ssize_t factors_in_play) except -1
cdef bint _is_small(Factor f) except -1
cdef bint _is_worth_a_value(Factor f, Py_ssize_t factors_in_play) except -1
cdef object _value(object ring, Factor f)
cdef object _floor(object ring, Factor f)
