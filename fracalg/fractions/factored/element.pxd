# The C types of element.py.
from fracalg.fractions.factored cimport products, ratios
from fracalg.fractions.factored.ratios cimport Ratio

cdef object _allocate, _ONE

cdef object _function(object field, object value)
cdef object _polynomial(object ring, object raw)
cdef Ratio _ratio(object a)
cdef object _sum(object ring, object left, Ratio right)
cdef object _side(object a, int side)
