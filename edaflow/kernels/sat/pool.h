// Millions of small growing lists, cut from a few blocks: quick to fill, and freed at once.
#pragma once
#include <array>
#include <memory>

#include "native.h"

namespace ef {

// A list's items move only when that same list grows. Its room is a power of two.
template <class T>
class Pool {
    struct List {
        T* first = nullptr;
        int count = 0, room = 0;
    };
    static constexpr int FIRST_ROOM = 4;
    static constexpr i64 FIRST_BLOCK = 1 << 10, LARGEST_BLOCK = 1 << 22;

    Vec<List> lists;
    std::vector<std::unique_ptr<T[]>> blocks;
    i64 block_size = 0, used = 0;  // of the last block
    std::array<T*, 32> spare{};    // for each size, a chain of the rooms that lists have outgrown

    T* take(int room) {
        T*& chain = spare[lowest_bit(room)];
        if (T* first = chain) {
            std::memcpy(&chain, first, sizeof chain);
            return first;
        }
        if (used + room > block_size) {
            i64 size = std::max<i64>(room, std::clamp(2 * block_size, FIRST_BLOCK, LARGEST_BLOCK));
            blocks.push_back(std::unique_ptr<T[]>(new T[size]));
            block_size = size, used = 0;
        }
        used += room;
        return blocks.back().get() + used - room;
    }

    void grow(List& list) {
        static_assert(FIRST_ROOM * sizeof(T) >= sizeof(T*));
        if (list.room >= 1 << 30) throw std::bad_alloc();
        int room = std::max(FIRST_ROOM, 2 * list.room);
        T* first = take(room);
        if (list.room) {
            std::copy_n(list.first, list.count, first);
            T*& chain = spare[lowest_bit(list.room)];
            std::memcpy(list.first, &chain, sizeof chain);
            chain = list.first;
        }
        list.first = first, list.room = room;
    }

  public:
    EF_INLINE Span<T> operator[](i64 at) { return {lists[at].first, lists[at].count}; }
    EF_INLINE i64 size() const { return lists.size(); }
    EF_INLINE void push(i64 at, T item) {
        List& list = lists[at];
        if (list.count == list.room) [[unlikely]]
            grow(list);
        list.first[list.count++] = item;
    }
    EF_INLINE void truncate(i64 at, i64 count) {
        EF_CHECK(0 <= count && count <= lists[at].count);
        lists[at].count = static_cast<int>(count);
    }
    void reach(i64 count) { lists.resize(std::max(count, size())); }
    // Drops every list, and keeps the last block.
    void clear() {
        if (!blocks.empty()) blocks.erase(blocks.begin(), blocks.end() - 1);
        lists.clear(), spare.fill(nullptr), used = 0;
    }
};

}  // namespace ef
