# The compiled twin of native.py, which says what each function does.

from cpython.pycapsule cimport PyCapsule_GetName, PyCapsule_GetPointer
from libc.math cimport pow, sqrt
from libc.string cimport memset

# BLAS takes its counts by address. They are stored in 64 bits, which on a little-endian processor suits a library of
# either width; on the others it is taken to have 32.
ctypedef long long Count

ctypedef void (*Gemm)(
    char*, char*, Count*, Count*, Count*, double*, double*, Count*, double*, Count*, double*, double*, Count*
) noexcept nogil
ctypedef void (*Syrk)(char*, char*, Count*, Count*, double*, double*, Count*, double*, double*, Count*) noexcept nogil
ctypedef void (*Trsm)(
    char*, char*, char*, char*, Count*, Count*, double*, double*, Count*, double*, Count*
) noexcept nogil
ctypedef void (*Gemv)(
    char*, Count*, Count*, double*, double*, Count*, double*, Count*, double*, double*, Count*
) noexcept nogil
ctypedef void (*Trsv)(char*, char*, char*, Count*, double*, Count*, double*, Count*) noexcept nogil

cdef extern from *:
    """
    static void* linform_blas[5];
    #define linform_count(n) (PY_LITTLE_ENDIAN ? (long long)(n) : (long long)(n) << 32)
    #if defined(__SSE2__) || defined(_M_X64)
    #include <xmmintrin.h>
    static unsigned linform_flush_tiny(void) {
        unsigned mode = _mm_getcsr();
        _mm_setcsr(mode | _MM_FLUSH_ZERO_ON);
        return mode;
    }
    #define linform_restore_mode(mode) _mm_setcsr(mode)
    #else
    #define linform_flush_tiny() 0
    #define linform_restore_mode(mode) ((void)(mode))
    #endif
    """
    unsigned int flush_tiny "linform_flush_tiny"() noexcept nogil
    void restore_mode "linform_restore_mode"(unsigned int mode) noexcept nogil
    void* routines "linform_blas"[5]
    Count count "linform_count"(Py_ssize_t number) noexcept nogil


cdef inline Py_ssize_t whole(double number) noexcept nogil:
    return <Py_ssize_t>number

cdef inline double* reals(const double[::1] array) except? NULL:
    return <double*>&array[0]

cdef inline int* ints(const int[::1] array) except? NULL:
    return <int*>&array[0]

cdef inline long long* longs(const long long[::1] array) except? NULL:
    return <long long*>&array[0]

cdef inline double* reals_from(double* view, Py_ssize_t first) noexcept nogil:
    return view + first

cdef inline int* ints_from(int* view, Py_ssize_t first) noexcept nogil:
    return view + first

cdef inline void clear(double* view, Py_ssize_t count) noexcept nogil:
    memset(view, 0, 8 * count)

cdef inline int load_blas() except -1:
    # The addresses are read at run time, so the build needs no SciPy.
    cdef int k
    from scipy.linalg import cython_blas
    for k in range(5):
        capsule = cython_blas.__pyx_capi__[("dgemm", "dsyrk", "dtrsm", "dgemv", "dtrsv")[k]]
        routines[k] = PyCapsule_GetPointer(capsule, PyCapsule_GetName(capsule))
    return 0

cdef inline void gemm(
    Py_ssize_t rows, Py_ssize_t columns, Py_ssize_t width, double alpha, double* a, double* b, Py_ssize_t stride,
    double beta, double* c, Py_ssize_t step
) noexcept nogil:
    cdef Count m = count(rows), n = count(columns), k = count(width), lda = count(stride), ldc = count(step)
    (<Gemm>routines[0])(b"N", b"T", &m, &n, &k, &alpha, a, &lda, b, &lda, &beta, c, &ldc)

cdef inline void syrk(
    Py_ssize_t rows, Py_ssize_t width, double alpha, double* a, Py_ssize_t stride, double beta, double* c,
    Py_ssize_t step
) noexcept nogil:
    cdef Count n = count(rows), k = count(width), lda = count(stride), ldc = count(step)
    (<Syrk>routines[1])(b"L", b"N", &n, &k, &alpha, a, &lda, &beta, c, &ldc)

cdef inline void trsm(Py_ssize_t rows, Py_ssize_t width, double* triangle, double* b, Py_ssize_t stride) noexcept nogil:
    cdef Count m = count(rows), n = count(width), lda = count(stride)
    cdef double one = 1.0
    (<Trsm>routines[2])(b"R", b"L", b"T", b"N", &m, &n, &one, triangle, &lda, b, &lda)

cdef inline void gemv(
    bint transposed, Py_ssize_t rows, Py_ssize_t width, double* a, Py_ssize_t stride, double* x, double* y
) noexcept nogil:
    cdef Count m = count(rows), n = count(width), lda = count(stride), unit = count(1)
    cdef double one = 1.0, minus = -1.0
    cdef char form = c"T" if transposed else c"N"
    (<Gemv>routines[3])(&form, &m, &n, &minus, a, &lda, x, &unit, &one, y, &unit)

cdef inline void trsv(bint transposed, Py_ssize_t width, double* triangle, Py_ssize_t stride, double* x) noexcept nogil:
    cdef Count n = count(width), lda = count(stride), unit = count(1)
    cdef char form = c"T" if transposed else c"N"
    (<Trsv>routines[4])(b"L", &form, b"N", &n, triangle, &lda, x, &unit)
