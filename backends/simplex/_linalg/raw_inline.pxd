# The compiled twin of raw.py, which says what each function does.

from libc.string cimport memcpy, memset

ctypedef unsigned long long Word

cdef extern from *:
    """
    #ifdef _MSC_VER
    #include <intrin.h>
    static __inline int linform_lowest_bit(unsigned long long w) { unsigned long b; _BitScanForward64(&b, w); return b; }
    static __inline int linform_highest_bit(unsigned long long w) { unsigned long b; _BitScanReverse64(&b, w); return b; }
    #else
    #define linform_lowest_bit(w) __builtin_ctzll(w)
    #define linform_highest_bit(w) (63 ^ __builtin_clzll(w))
    #endif
    """
    int lowest_bit "linform_lowest_bit"(Word word) noexcept nogil
    int highest_bit "linform_highest_bit"(Word word) noexcept nogil


cdef inline char* _block(list owner, Py_ssize_t size) except NULL:
    cdef bytearray block = bytearray(size + 8)
    owner.append(block)
    return block

cdef inline double* reals(list owner, Py_ssize_t size) except NULL:
    return <double*>_block(owner, 8 * size)

cdef inline int* ints(list owner, Py_ssize_t size) except NULL:
    return <int*>_block(owner, 4 * size)

cdef inline Word* bit_set(list owner, Py_ssize_t size) except NULL:
    return <Word*>_block(owner, 8 * (size // 64 + 1))

cdef inline void copy_reals(double* target, const double* source, Py_ssize_t count) noexcept nogil:
    memcpy(target, source, 8 * count)

cdef inline void copy_ints(int* target, const int* source, Py_ssize_t count) noexcept nogil:
    memcpy(target, source, 4 * count)

cdef inline void zero_reals(double* target, Py_ssize_t count) noexcept nogil:
    memset(target, 0, 8 * count)

# In these two, both entries are read before either is written, so that one vector instruction can serve the pair.
cdef inline void subtract_pair(double* pairs, Py_ssize_t slot, double first, double second) noexcept nogil:
    first, second = pairs[2 * slot] - first, pairs[2 * slot + 1] - second
    pairs[2 * slot] = first
    pairs[2 * slot + 1] = second

cdef inline void subtract_multiple(
    double* array, Py_ssize_t target, Py_ssize_t source, Py_ssize_t length, double multiple
) noexcept nogil:
    cdef Py_ssize_t i
    cdef double* other = array + source
    for i in range(length >> 1):
        subtract_pair(array + target, i, multiple * other[2 * i], multiple * other[2 * i + 1])
    if length & 1:
        array[target + length - 1] -= multiple * other[length - 1]

cdef inline double kept_if(bint condition, double value) noexcept nogil:
    cdef Word bits
    memcpy(&bits, &value, 8)
    bits &= -<Word>condition
    memcpy(&value, &bits, 8)
    return value

# Four running results, since each must wait for its last.
cdef inline double least_product(const double* first, const double* second, Py_ssize_t count) noexcept nogil:
    cdef double a = 0.0, b = 0.0, c = 0.0, d = 0.0
    cdef Py_ssize_t k
    for k in range(0, count - 3, 4):
        a, b = min(a, first[k] * second[k]), min(b, first[k + 1] * second[k + 1])
        c, d = min(c, first[k + 2] * second[k + 2]), min(d, first[k + 3] * second[k + 3])
    for k in range(count & ~3, count):
        a = min(a, first[k] * second[k])
    return min(min(a, b), min(c, d))

cdef inline Word _any_of_eight(const Word* w) noexcept nogil:
    return ((w[0] | w[1]) | (w[2] | w[3])) | ((w[4] | w[5]) | (w[6] | w[7]))

cdef inline void set_bit(Word* bits, Py_ssize_t number) noexcept nogil:
    bits[number >> 6] |= (<Word>1) << (number & 63)

cdef inline Py_ssize_t next_word(const Word* bits, Py_ssize_t word, Py_ssize_t last) noexcept nogil:
    while word + 7 <= last and not _any_of_eight(bits + word):
        word += 8
    while word <= last and not bits[word]:
        word += 1
    return word

cdef inline Py_ssize_t previous_word(const Word* bits, Py_ssize_t word) noexcept nogil:
    while word >= 7 and not _any_of_eight(bits + word - 7):
        word -= 8
    while word >= 0 and not bits[word]:
        word -= 1
    return word

cdef inline Word bits_above(Word word, int bit) noexcept nogil:
    return word & ((~<Word>1) << bit)

cdef inline Word bits_below(Word word, int bit) noexcept nogil:
    return word & (((<Word>1) << bit) - 1)
