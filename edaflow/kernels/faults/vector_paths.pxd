# The simulator picks its instructions itself, not through EF_CLONES, so that one process can test
# and time every path that its CPU has. Each macro is for @cython.callspec.

cdef enum:
    PORTABLE, AVX2, AVX512

cdef extern from * nogil:
    """
    #if defined(__x86_64__) && !defined(__clang__) && __GNUC__ >= 12
    #define EF_AVX2 __attribute__((target("arch=x86-64-v3")))
    #define EF_AVX512 __attribute__((target("arch=x86-64-v4")))
    inline int widest_path() {
        __builtin_cpu_init();
        return __builtin_cpu_supports("x86-64-v4") ? 2 : __builtin_cpu_supports("x86-64-v3") != 0;
    }
    #else
    #define EF_AVX2
    #define EF_AVX512
    inline int widest_path() { return 0; }
    #endif
    """
    int widest_path() noexcept
