// What Python syntax cannot say: containers, bit intrinsics, buffers and per-CPU dispatch.
#pragma once
#include <Python.h>

#include <algorithm>
#include <bit>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <vector>

// Use as @cython.callspec("EF_CLONES"). It needs ifunc, so it does nothing elsewhere.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12
#define EF_CLONES __attribute__((target_clones("default", "arch=x86-64-v3", "arch=x86-64-v4")))
#else
#define EF_CLONES
#endif

// EF_INLINE is for a small function that is called from a clone and must share its instructions.
#if defined(__GNUC__)
#define EF_INLINE __attribute__((always_inline)) inline
#else
#define EF_INLINE inline
#endif

#ifdef EF_CHECKED
#define EF_CHECK(holds) \
    ((holds) ? void() : (std::fputs("kernel check failed: " #holds "\n", stderr), std::abort()))
#else
#define EF_CHECK(holds) void()
#endif

namespace ef {

using i64 = long long;
using u64 = unsigned long long;

EF_INLINE int popcount(u64 word) { return std::popcount(word); }
EF_INLINE int lowest_bit(u64 word) { return std::countr_zero(word); }
EF_INLINE int highest_bit(u64 word) { return 63 - std::countl_zero(word); }
EF_INLINE u64 bit(i64 index) { return u64{1} << (index & 63); }
// Floats that are not negative sort as their bits do.
EF_INLINE unsigned float_bits(float value) { return std::bit_cast<unsigned>(value); }

EF_INLINE void prefetch([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
    __builtin_prefetch(address);
#endif
}

// Items that someone else owns. It dangles once its owner grows.
template <class T>
struct Span {
    T* first = nullptr;
    i64 count = 0;

    EF_INLINE T& operator[](i64 at) const { return EF_CHECK(0 <= at && at < count), first[at]; }
    EF_INLINE T* begin() const { return first; }
    EF_INLINE T* end() const { return first + count; }
    EF_INLINE i64 size() const { return count; }
    EF_INLINE bool empty() const { return count == 0; }
    EF_INLINE Span slice(i64 from, i64 to) const {
        return EF_CHECK(0 <= from && from <= to && to <= count), Span{first + from, to - from};
    }
    void fill(T value) const { std::fill(begin(), end(), value); }
    void sort() const { std::sort(begin(), end()); }
    // Sorts indices by rising key, and equal keys by index.
    template <class Key>
    void sort_by(Span<Key> key) const {
        std::sort(begin(), end(),
                  [key](T a, T b) { return key[a] < key[b] || (key[a] == key[b] && a < b); });
    }
};

// std::vector with a signed size, so that index arithmetic never wraps.
template <class T>
struct Vec : std::vector<T> {
    using Base = std::vector<T>;

    EF_INLINE i64 size() const { return static_cast<i64>(Base::size()); }
    EF_INLINE Span<T> view() { return {Base::data(), size()}; }
    EF_INLINE Span<T> slice(i64 from, i64 to) { return view().slice(from, to); }
    void fill(T value) { view().fill(value); }
    void copy(Span<T> items) { Base::assign(items.begin(), items.end()); }
    void extend(Span<T> items) { Base::insert(Base::end(), items.begin(), items.end()); }
    void truncate(i64 count) {
        EF_CHECK(0 <= count && count <= size());
        Base::erase(Base::begin() + count, Base::end());
    }
    T pop() {
        T last = Base::back();
        Base::pop_back();
        return last;
    }
};

// Lists stored end to end. Push a list's items, then `close` it.
template <class T>
struct Lists {
    Vec<int> starts;
    Vec<T> items;

    Lists() { starts.push_back(0); }
    EF_INLINE Span<T> operator[](i64 at) { return items.slice(starts[at], starts[at + 1]); }
    EF_INLINE i64 size() const { return starts.size() - 1; }
    void close() { starts.push_back(static_cast<int>(items.size())); }
    void append(Span<T> list) { items.extend(list), close(); }
    void truncate(i64 count) { starts.truncate(count + 1), items.truncate(starts.back()); }
    void swap(Lists& other) { starts.swap(other.starts), items.swap(other.items); }
};

// SplitMix64: any seed is as good as any other.
struct Rng {
    u64 state = 0;

    void seed(u64 value) { state = value; }
    EF_INLINE u64 word() {
        u64 z = state += 0x9E3779B97F4A7C15;
        z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9;
        z = (z ^ z >> 27) * 0x94D049BB133111EB;
        return z ^ z >> 31;
    }
    EF_INLINE int below(i64 count) { return static_cast<int>((word() >> 32) * count >> 32); }
    EF_INLINE double fraction() { return (word() >> 11) * 0x1p-53; }
};

struct PythonError {};  // Cython passes on the Python exception that is already set

// Views a buffer whose type code is among `codes`. The caller keeps `owner` alive and unchanged.
template <class T>
Span<T> borrow(PyObject* owner, const char* codes) {
    Py_buffer buffer;
    if (PyObject_GetBuffer(owner, &buffer, PyBUF_FORMAT | PyBUF_C_CONTIGUOUS) < 0)
        throw PythonError{};
    bool fits = buffer.itemsize == sizeof(T) && std::strchr(codes, buffer.format[0]);
    Span<T> span{static_cast<T*>(buffer.buf), static_cast<i64>(buffer.len / sizeof(T))};
    PyBuffer_Release(&buffer);
    if (fits) return span;
    PyErr_Format(PyExc_TypeError, "expected a buffer of type code '%c'", codes[0]);
    throw PythonError{};
}

template <class T>
PyObject* to_bytes(Span<T> items) {
    return PyBytes_FromStringAndSize(reinterpret_cast<char*>(items.first), items.count * sizeof(T));
}

template <class T>
PyObject* to_array(Span<T> items, char code) {
    PyObject* module = PyImport_ImportModule("array");
    if (!module) return nullptr;
    PyObject* array = PyObject_CallMethod(module, "array", "CN", code, to_bytes(items));
    Py_DECREF(module);
    return array;
}

inline Span<unsigned char> as_bytes(PyObject* owner) { return borrow<unsigned char>(owner, "B"); }
inline Span<int> as_ints(PyObject* owner) { return borrow<int>(owner, "il"); }
inline Span<i64> as_longs(PyObject* owner) { return borrow<i64>(owner, "ql"); }
inline Span<u64> as_words(PyObject* owner) { return borrow<u64>(owner, "QL"); }
inline PyObject* int_array(Span<int> items) { return to_array(items, 'i'); }
inline PyObject* long_array(Span<i64> items) { return to_array(items, 'q'); }
inline PyObject* word_array(Span<u64> items) { return to_array(items, 'Q'); }

}  // namespace ef
