cimport cython

from linform.backends.simplex._linalg cimport raw_inline as raw
from linform.backends.simplex._lp.crossover cimport parameters
from linform.backends.simplex._revised cimport codes
from linform.backends.simplex._revised.engine cimport Engine
from linform.backends.simplex._revised.state cimport State

cdef double INFINITY

@cython.locals(view="double[::1]")
cpdef object engine_scales(Engine engine)


@cython.final
cdef class Boxed:
    cdef list owner
    cdef double step
    cdef double* value
    cdef double* least
    cdef double* most

    cdef inline double room(self, Py_ssize_t j, double change) noexcept
    @cython.locals(best=Py_ssize_t, reach=double)
    cdef Py_ssize_t choose_blocking(self, int* variable, double* entry, Py_ssize_t count, double step) noexcept
    cdef void move(self, Py_ssize_t j, int* variable, double* entry, Py_ssize_t count) noexcept


@cython.final
cdef class Pushes:
    cdef readonly long long primal_pushes, dual_pushes, pivots
    cdef readonly double work
    cdef list owner
    cdef State state
    cdef Boxed primal, dual
    cdef int* variable
    cdef double* entry

    cdef void attach(self, Engine engine)
    @cython.locals(value=double, reduced=double)
    cpdef void load(self, const double[::1] values, const double[::1] reduced_costs, const double[::1] weights)
    cpdef int run(self, const int[::1] order, long long iteration_limit) except -1
    cdef void estimate_weights(self)
    @cython.locals(pinned=bint, j=Py_ssize_t)
    cdef int push_values(self, const int[::1] order) except -1
    cdef double target(self, Py_ssize_t j) noexcept
    @cython.locals(position=Py_ssize_t)
    cdef void push_value(self, Py_ssize_t j)
    @cython.locals(j=Py_ssize_t)
    cdef int push_reduced_costs(self, const int[::1] order) except -1
    @cython.locals(entering=Py_ssize_t)
    cdef void push_reduced_cost(self, Py_ssize_t j)
    cdef void exchange(self, Py_ssize_t position, Py_ssize_t entering)
