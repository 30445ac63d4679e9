cimport cython

from linform.backends.simplex._linalg.cholesky cimport native_inline as native

cdef int SMALL_BLOCK, NARROW, BLOCK_WIDTH


@cython.final
cdef class Factor:
    cdef list owner
    cdef Py_ssize_t size, panels, current, assembled, buffer_size
    cdef bint indefinite
    cdef double work, tolerance, flop_work, scatter_work, solve_work
    cdef long long* row_start
    cdef long long* value_start
    cdef int* first
    cdef int* height
    cdef int* row
    cdef int* panel_of
    cdef int* column_start
    cdef int* column_row
    cdef int* entry_start
    cdef int* entry_place
    cdef int* entry_column
    cdef int* lower_start
    cdef int* lower_row
    cdef int* waiting
    cdef int* following
    cdef int* position
    cdef int* place
    cdef int* relative
    cdef double* sign
    cdef double* value
    cdef double* column_value
    cdef double* lower_value
    cdef double* inverse
    cdef double* magnitude
    cdef double* buffer

    cdef int* ints(self, values) except? NULL
    cdef double* reals(self, array) except? NULL
    @cython.locals(limit=double)
    cpdef factorise(self, weights, diagonal, budget)
    cdef void assemble(self, Py_ssize_t panel, Py_ssize_t column, double* weight, double* diagonal) noexcept nogil
    cdef void update(self, Py_ssize_t panel, Py_ssize_t source) noexcept nogil
    cdef inline void update_column(
        self, double* column, double* block, Py_ssize_t row, Py_ssize_t count, Py_ssize_t width, Py_ssize_t stride,
        double sign
    ) noexcept nogil
    cdef void multiply(
        self, double* block, Py_ssize_t begin, Py_ssize_t length, Py_ssize_t columns, Py_ssize_t width,
        Py_ssize_t stride, double alpha, double beta, double* target, Py_ssize_t step
    ) noexcept nogil
    cdef inline void enqueue(self, Py_ssize_t source, Py_ssize_t position) noexcept nogil
    cdef void finish(self, Py_ssize_t panel) noexcept nogil
    cdef void factorise_block(
        self, double* block, Py_ssize_t first, Py_ssize_t width, Py_ssize_t height, Py_ssize_t stride
    ) noexcept nogil
    cdef inline void forward(self, Py_ssize_t panel, double* x) noexcept nogil
    cdef inline void backward(self, Py_ssize_t panel, double* x) noexcept nogil
