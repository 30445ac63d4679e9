cimport cython
from libc cimport math

cdef int REACH
cdef long long EXACT_INTEGERS, MANTISSA_LIMIT
cdef double SPLITTER, PLAIN_INTEGERS, SMALLEST, LARGEST, SEVENTEEN_DIGITS, NEAR_TIE
cdef double[::1] HIGH, LOW

cdef double product_error(double left, double right) noexcept
cdef bint is_digit(unsigned char byte) noexcept

@cython.locals(at=Py_ssize_t, after=Py_ssize_t, letter=int)
cdef Py_ssize_t number_end(const unsigned char* text, Py_ssize_t start, bint fortran) noexcept

@cython.locals(
    mantissa="long long", rounded="long long", exponent=Py_ssize_t, stated=Py_ssize_t, in_fraction=bint,
    at=Py_ssize_t, place=Py_ssize_t, high=double,
)
cdef double number_value(const unsigned char* text, Py_ssize_t start, Py_ssize_t end) except -1

cdef double slow_value(const unsigned char* text, Py_ssize_t start, Py_ssize_t end) except -1

@cython.locals(digits="long long", whole="long long", unit="long long", remainder="long long", steps="long long", exponent=int)
cdef Py_ssize_t print_number(unsigned char* out, Py_ssize_t at, double value) except -1

@cython.locals(count=int, leading=int, before_point=int, plain=bint, end=Py_ssize_t, place=Py_ssize_t)
cdef Py_ssize_t print_scaled(unsigned char* out, Py_ssize_t at, long long digits, int exponent) noexcept

@cython.locals(count=int, limit="long long")
cdef int count_digits(long long digits) noexcept

@cython.locals(place=Py_ssize_t)
cdef Py_ssize_t print_digits(unsigned char* out, Py_ssize_t at, unsigned long long digits, int count) noexcept

cdef Py_ssize_t print_slowly(unsigned char* out, Py_ssize_t at, double value) except -1
