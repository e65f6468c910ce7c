# The C types of rational.py.
cimport cython

cdef extern from *:
    """
    #if defined(__SIZEOF_INT128__)
    typedef __int128 fracalg_wide;
    #define FRACALG_WORD_MAX 0x7fffffffffffffffLL
    #define fracalg_trailing_zeros(n) __builtin_ctzll(n)
    #else
    typedef long long fracalg_wide;
    #define FRACALG_WORD_MAX 0x7fffffffLL
    static int fracalg_trailing_zeros(unsigned long long n) {
        int count = 0;
        for (; !(n & 1); n >>= 1) count++;
        return count;
    }
    #endif

    /* Stands for math.gcd. One division evens out the sizes, then Stein's binary algorithm takes over. */
    static inline long long fracalg_gcd(long long a, long long b) {
        int twos, zeros;
        if (a < 0) a = -a;
        if (b < 0) b = -b;
        if (a < b) { long long t = a; a = b; b = t; }
        if (b <= 1) return b ? 1 : a;
        if ((a >> 8) > b && !(a %= b)) return b;
        twos = fracalg_trailing_zeros(a | b);
        b >>= fracalg_trailing_zeros(b);
        zeros = fracalg_trailing_zeros(a);
        for (;;) {
            long long difference;
            a >>= zeros;
            difference = a - b;
            if (!difference) return b << twos;
            zeros = fracalg_trailing_zeros(difference);
            b = a < b ? a : b;
            a = difference < 0 ? -difference : difference;
        }
    }
    """
    ctypedef long long wide "fracalg_wide"
    const long long WORD_MAX "FRACALG_WORD_MAX"
    long long word_gcd "fracalg_gcd"(long long a, long long b) noexcept

cdef object mpq, _LEAST, _GREATEST
cdef long long _UNCHECKED_BITS, _WIDE_BITS

@cython.final
@cython.no_gc
@cython.freelist(64)
cdef class Rational:
    cdef wide _n, _d
    cdef long long _bits
    cdef object _big

@cython.locals(result=Rational)
cdef Rational _from_wide(wide n, wide d)
@cython.locals(result=Rational)
cdef Rational _from_big(object big, long long bits)
@cython.locals(result=Rational, bits=cython.longlong)
cpdef Rational from_mpq(object big)
cpdef object to_mpq(Rational a)
@cython.locals(common=cython.longlong, second=cython.longlong, total=wide)
cdef Rational _word_sum(long long n1, long long d1, long long n2, long long d2)
@cython.locals(g=cython.longlong, h=cython.longlong)
cdef Rational _word_product(long long n1, long long d1, long long n2, long long d2)
cdef wide _widened(wide n) noexcept
cdef long long _word(wide n) noexcept
@cython.locals(bits=cython.longlong)
cdef long long _bound(Rational a, Rational b) except -1
cdef long long _length(Rational a) except -1
@cython.locals(bits=cython.longlong)
cdef Rational _sum(Rational a, Rational b)
@cython.locals(bits=cython.longlong)
cdef Rational _difference(Rational a, Rational b)
@cython.locals(bits=cython.longlong)
cdef Rational _product(Rational a, Rational b)
@cython.locals(bits=cython.longlong)
cdef Rational _quotient(Rational a, Rational b)
cdef Rational _operand(object value)
@cython.locals(b=Rational, left=wide, right=wide)
cdef object _compare(Rational a, object other, bint less, bint same, bint greater)
cdef Rational _element(object field, object value)
@cython.locals(partial=list, total=Rational, count=cython.longlong, carries=cython.longlong)
cpdef Rational balanced_sum(object field, object terms)
cdef object _equal(Rational a, Rational b)
