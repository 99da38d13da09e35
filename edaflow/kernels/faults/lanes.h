// Two small types that the fault kernels need inlined into their inner loops.
#pragma once
#include <array>

#include "native.h"

// Left to plain loops, GCC keeps lanes in scalar registers. Without AVX, the loops are faster.
#if defined(__GNUC__) && defined(__x86_64__)
#define EF_WIDE_REGISTERS
#endif

namespace ef {

// One bit for each of 256 patterns.
struct alignas(32) Lanes {
    static constexpr int WORDS = 4;
#ifdef EF_WIDE_REGISTERS
    typedef u64 Words __attribute__((vector_size(32)));
    typedef u64 Half __attribute__((vector_size(16)));
#define EF_LANEWISE(op) result.words = words op other.words
#else
    typedef std::array<u64, WORDS> Words;
#define EF_LANEWISE(op) \
    for (int at = 0; at < WORDS; at++) result.words[at] = words[at] op other.words[at]
#endif
    Words words;

    Lanes() = default;
    EF_INLINE Lanes(u64 a, u64 b, u64 c, u64 d) : words{a, b, c, d} {}
    // Not trivial, so that it is passed by address: the vector paths differ in their registers.
    EF_INLINE Lanes(const Lanes& other) : words(other.words) {}
    EF_INLINE Lanes& operator=(const Lanes& other) { return words = other.words, *this; }

    EF_INLINE Lanes operator&(const Lanes& other) const {
        Lanes result;
        EF_LANEWISE(&);
        return result;
    }
    EF_INLINE Lanes operator|(const Lanes& other) const {
        Lanes result;
        EF_LANEWISE(|);
        return result;
    }
    EF_INLINE Lanes operator^(const Lanes& other) const {
        Lanes result;
        EF_LANEWISE(^);
        return result;
    }
    EF_INLINE Lanes operator~() const { return *this ^ Lanes(~0ULL, ~0ULL, ~0ULL, ~0ULL); }
#ifdef EF_WIDE_REGISTERS
    EF_INLINE bool any() const {
        Half either = Half{words[0], words[1]} | Half{words[2], words[3]};
        return either[0] | either[1];
    }
#else
    EF_INLINE bool any() const { return words[0] | words[1] | words[2] | words[3]; }
#endif
    EF_INLINE bool has(int lane) const { return words[lane >> 6] >> (lane & 63) & 1; }
    EF_INLINE void put(int lane, bool value) {
        words[lane >> 6] = (words[lane >> 6] & ~bit(lane)) | u64{value} << (lane & 63);
    }
    EF_INLINE int count() const {
        int total = 0;
        for (int at = 0; at < WORDS; at++) total += popcount(words[at]);
        return total;
    }
    // The lowest lane that is set, or 256.
    EF_INLINE int first() const {
        for (int at = 0; at < WORDS; at++)
            if (words[at]) return 64 * at + lowest_bit(words[at]);
        return 64 * WORDS;
    }
};

EF_INLINE Lanes uniform(bool value) {
    u64 word = -u64{value};
    return {word, word, word, word};
}

EF_INLINE Lanes lanes_below(int count) {
    Lanes lanes;
    for (int at = 0; at < Lanes::WORDS; at++, count -= 64)
        lanes.words[at] = count >= 64 ? ~u64{0} : count > 0 ? bit(count) - 1 : 0;
    return lanes;
}

EF_INLINE Lanes random_lanes(Rng& rng) { return {rng.word(), rng.word(), rng.word(), rng.word()}; }

// A set of nodes that gives back the lowest first, which is topological order.
struct Agenda {
    Vec<u64> leaves, summary;  // a summary bit says that a word of leaves is not 0
    i64 lowest = 0;            // no summary word below this one has a bit set
    int count = 0;

    void resize(i64 nodes) { leaves.resize(nodes / 64 + 1), summary.resize(nodes / 4096 + 1); }
    EF_INLINE void push(int node) {
        count += !(leaves[node >> 6] & bit(node));
        leaves[node >> 6] |= bit(node);
        summary[node >> 12] |= bit(node >> 6);
        lowest = std::min<i64>(lowest, node >> 12);
    }
    EF_INLINE int pop() {
        EF_CHECK(count > 0);
        while (!summary[lowest]) lowest++;
        i64 word = 64 * lowest + lowest_bit(summary[lowest]);
        int node = static_cast<int>(64 * word + lowest_bit(leaves[word]));
        leaves[word] &= leaves[word] - 1;
        summary[lowest] &= summary[lowest] - !leaves[word];
        count--;
        return node;
    }
    EF_INLINE void clear() {
        while (count) pop();
    }
};

}  // namespace ef
