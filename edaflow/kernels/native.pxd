ctypedef signed char i8
ctypedef unsigned char u8
ctypedef int i32
ctypedef unsigned int u32
ctypedef long long i64
ctypedef unsigned long long u64
ctypedef float f32
ctypedef double f64

cdef extern from "<cmath>" namespace "std" nogil:
    f64 sqrt(f64) noexcept
    f64 log(f64) noexcept
    f64 exp(f64) noexcept
    f64 ceil(f64) noexcept
    f64 floor(f64) noexcept
    f64 fabs(f64) noexcept

cdef extern from "native.h" namespace "ef" nogil:
    i32 popcount(u64) noexcept
    i32 lowest_bit(u64) noexcept
    i32 highest_bit(u64) noexcept
    u64 bit(i64) noexcept
    u32 float_bits(f32) noexcept
    void prefetch(const void*) noexcept

    cdef cppclass Span[T]:
        T& operator[](i64)
        T* begin()
        T* end()
        i64 size()
        bint empty()
        Span[T] slice(i64, i64)
        void fill(T)
        void sort()
        void sort_by[K](Span[K])

    cdef cppclass Vec[T]:
        cppclass iterator:
            T& operator*()
            iterator operator++()
            bint operator!=(iterator)
        T& operator[](i64)
        iterator begin()
        iterator end()
        T* data()
        T& back()
        i64 size()
        bint empty()
        Span[T] view()
        Span[T] slice(i64, i64)
        void fill(T)
        void clear()
        void truncate(i64)
        void swap(Vec[T]&)
        T pop()
        void push_back(T) except +
        void assign(size_t, T) except +
        void resize(size_t) except +
        void resize(size_t, T) except +
        void reserve(size_t) except +
        void copy(Span[T]) except +
        void extend(Span[T]) except +

    cdef cppclass Lists[T]:
        Vec[i32] starts
        Vec[T] items
        Span[T] operator[](i64)
        i64 size()
        void truncate(i64)
        void swap(Lists[T]&)
        void close() except +
        void append(Span[T]) except +

    cdef cppclass Rng:
        void seed(u64)
        u64 word()
        i32 below(i64)
        f64 fraction()

cdef extern from "native.h" namespace "ef":
    Span[u8] as_bytes(object) except +
    Span[i32] as_ints(object) except +
    Span[i64] as_longs(object) except +
    Span[u64] as_words(object) except +
    bytes to_bytes(Span[u8])
    object int_array(Span[i32])
    object long_array(Span[i64])
    object word_array(Span[u64])
