# The C types of horner.py.
cimport cython

cdef extern from *:
    """
    #if defined(__SIZEOF_INT128__)
    typedef __int128 fracalg_double_word;
    #else
    typedef long long fracalg_double_word;
    #endif
    """
    ctypedef long long wide "fracalg_double_word"
    const long long WIDE_BITS "((long long) sizeof(fracalg_double_word) * 8 - 1)"

@cython.final
@cython.no_gc
@cython.freelist(16)
cdef class Point:
    cdef object number
    cdef long long word
    cdef Point rest

@cython.final
@cython.no_gc
cdef class Scheme:
    cdef list coefficients
    cdef object constant
    cdef wide word
    cdef long long bits, degree

@cython.locals(point=Point)
cpdef Point point_of(object coordinates)
@cython.locals(part=Scheme, total=object)
cpdef object value(Scheme scheme, Point point, long long point_bits)
@cython.locals(part=Scheme, total=wide)
cdef wide _wide_value(Scheme scheme, Point point) noexcept
