// Two small types that the fault kernels need inlined into their inner loops.
#pragma once
#include "native.h"

namespace ef {

// One bit for each of 256 patterns. The loops compile to single vector instructions.
struct Lanes {
    static constexpr int WORDS = 4;
    u64 words[WORDS];

    EF_INLINE Lanes operator&(const Lanes& other) const {
        Lanes both;
        for (int at = 0; at < WORDS; at++) both.words[at] = words[at] & other.words[at];
        return both;
    }
    EF_INLINE Lanes operator|(const Lanes& other) const {
        Lanes either;
        for (int at = 0; at < WORDS; at++) either.words[at] = words[at] | other.words[at];
        return either;
    }
    EF_INLINE Lanes operator^(const Lanes& other) const {
        Lanes one;
        for (int at = 0; at < WORDS; at++) one.words[at] = words[at] ^ other.words[at];
        return one;
    }
    EF_INLINE Lanes operator~() const {
        Lanes inverse;
        for (int at = 0; at < WORDS; at++) inverse.words[at] = ~words[at];
        return inverse;
    }
    EF_INLINE bool any() const { return words[0] | words[1] | words[2] | words[3]; }
    EF_INLINE bool has(int lane) const { return words[lane >> 6] >> (lane & 63) & 1; }
    EF_INLINE void put(int lane, bool value) {
        words[lane >> 6] = (words[lane >> 6] & ~bit(lane)) | u64{value} << (lane & 63);
    }
    EF_INLINE int count() const {
        int total = 0;
        for (u64 word : words) total += popcount(word);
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
    return {{word, word, word, word}};
}

EF_INLINE Lanes lanes_below(int count) {
    Lanes lanes;
    for (int at = 0; at < Lanes::WORDS; at++, count -= 64)
        lanes.words[at] = count >= 64 ? ~u64{0} : count > 0 ? bit(count) - 1 : 0;
    return lanes;
}

EF_INLINE Lanes random_lanes(Rng& rng) { return {{rng.word(), rng.word(), rng.word(), rng.word()}}; }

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
