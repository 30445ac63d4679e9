cimport cython

cdef int HAS_LOWER, HAS_UPPER
cdef double INFINITY, NAN
cdef unsigned long long WORD, SCATTER

cdef zeros(code, size)
cdef unsigned long long scatter(unsigned long long key) noexcept


@cython.final
cdef class NameTable:
    cdef readonly Py_ssize_t count
    cdef unsigned char[::1] pool
    cdef long long[::1] starts
    cdef unsigned long long[::1] slots
    cdef unsigned long long key

    @cython.locals(key="unsigned long long", at=Py_ssize_t, mask=size_t, slot=size_t, index=Py_ssize_t)
    cdef Py_ssize_t find(self, const unsigned char* text, Py_ssize_t start, Py_ssize_t end) noexcept
    @cython.locals(shift=Py_ssize_t, at=Py_ssize_t)
    cdef bint matches(self, Py_ssize_t index, const unsigned char* text, Py_ssize_t start, Py_ssize_t end) noexcept
    @cython.locals(shift=Py_ssize_t, at=Py_ssize_t)
    cdef Py_ssize_t append(self, const unsigned char* text, Py_ssize_t start, Py_ssize_t end) except -1
    @cython.locals(old="unsigned long long[::1]", slot=Py_ssize_t)
    cdef int index_last(self) except -1
    @cython.locals(mask=size_t, slot=size_t)
    cdef void place(self, unsigned long long key, unsigned long long number) noexcept


cdef class Draft:
    cdef readonly bytes block
    cdef const unsigned char* text
    cdef Py_ssize_t size
    cdef readonly object path, notes
    cdef public object name
    cdef public bint maximize, scattered
    cdef public double offset
    cdef public Py_ssize_t objective
    cdef readonly NameTable columns, rows
    cdef readonly double[::1] lb, ub, row_lb, row_ub, values
    cdef readonly unsigned char[::1] flags, kinds
    cdef readonly long long[::1] column_places, row_places
    cdef readonly int[::1] entry_rows, entry_columns
    cdef readonly Py_ssize_t entries
    cdef readonly list conditions
    cdef readonly dict ranks
    cdef long long[::1] latest
    cdef Py_ssize_t highest

    cdef Py_ssize_t add_column(self, Py_ssize_t start, Py_ssize_t end) except -1
    cdef Py_ssize_t add_row(self, Py_ssize_t start, Py_ssize_t end, unsigned char kind) except -1
    cdef int add_entry(self, Py_ssize_t row, Py_ssize_t column, double value) except -1
    cdef int add_member(self, Py_ssize_t row, Py_ssize_t column, double weight, Py_ssize_t start, Py_ssize_t end) except -1
    cdef int add_condition(self, Py_ssize_t row, Py_ssize_t column, bint value) except -1
    cdef int note_priority(self, Py_ssize_t start, Py_ssize_t end) except -1
    @cython.locals(stated=int)
    cdef int set_bounds(
        self, Py_ssize_t column, int sides, double lower, double upper, Py_ssize_t start, Py_ssize_t end
    ) except -1
    cdef error(self, cause, Py_ssize_t start, Py_ssize_t end)
    cdef int note(self, rule, Py_ssize_t start, Py_ssize_t end) except -1


@cython.locals(letter="unsigned char")
cdef bint is_word(const unsigned char* text, Py_ssize_t start, Py_ssize_t end, bytes word) noexcept
cdef bint is_infinity(const unsigned char* text, Py_ssize_t start, Py_ssize_t end) noexcept
cdef Py_ssize_t skip_blanks(const unsigned char* text, Py_ssize_t at) noexcept
cdef Py_ssize_t line_end(const unsigned char* text, Py_ssize_t at) noexcept
