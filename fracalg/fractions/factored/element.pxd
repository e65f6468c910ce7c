# The C types of element.py.
cdef object _allocate, _ONE

cdef object _element(object kind, object parent, object raw)
cdef object _side(object a, int side)
