// The inner loops of a shelf, 512 rows at a step, compiled once for each vector path.
// All paths give the same rows and count the same steps, so a run repeats on any processor.
#pragma once
#include "native.h"

#if defined(__x86_64__) && defined(__GNUC__)
#define EF_TILE_PATHS 1
#endif

namespace ef {

constexpr int TILE = 8;             // words
constexpr int LITERALS_A_LOOK = 4;  // testing for an empty tile costs about as much as these do

// A tile of rows, in the registers of one path.
template <class Register>
struct Tile {
    static constexpr int PARTS = TILE * sizeof(u64) / sizeof(Register);
    Register parts[PARTS];

    EF_INLINE static Tile at(Span<u64> words, i64 tile) {
        Tile rows;
        const u64* first = words.slice(TILE * tile, TILE * (tile + 1)).begin();
        for (int k = 0; k < PARTS; k++)
            std::memcpy(&rows.parts[k], first + k * TILE / PARTS, sizeof(Register));
        return rows;
    }
    EF_INLINE void store(Span<u64> words, i64 tile) const {
        u64* first = words.slice(TILE * tile, TILE * (tile + 1)).begin();
        for (int k = 0; k < PARTS; k++)
            std::memcpy(first + k * TILE / PARTS, &parts[k], sizeof(Register));
    }
    EF_INLINE Tile operator|(const Tile& other) const {
        Tile either;
        for (int k = 0; k < PARTS; k++) either.parts[k] = parts[k] | other.parts[k];
        return either;
    }
    // Takes the rows that `mask` marks from `other`.
    EF_INLINE void blend(const Tile& other, const Tile& mask) {
        for (int k = 0; k < PARTS; k++)
            parts[k] = (parts[k] & ~mask.parts[k]) | (other.parts[k] & mask.parts[k]);
    }
    EF_INLINE bool any() const {
        Register some = parts[0];
        for (int k = 1; k < PARTS; k++) some |= parts[k];
        return any_bit(some);
    }

  private:
    template <class Wide>
    EF_INLINE static bool any_bit(const Wide& bits) {
        if constexpr (sizeof(Wide) == sizeof(u64)) {
            return std::bit_cast<u64>(bits);
        } else {
#ifdef __GNUC__
            typedef u64 Half __attribute__((vector_size(sizeof(Wide) / 2)));
            Half halves[2];
            std::memcpy(halves, &bits, sizeof(Wide));
            return any_bit(halves[0] | halves[1]);
#endif
        }
    }
};

enum Test { HAS_ALL, HAS_NONE, HAS_AT_MOST_ONE, HAS_AT_MOST_TWO };  // of the literals

// Which rows pass a test. `users` has, tile after tile, `stride` sets of rows: one a literal.
struct Sweep {
    Vec<int> tiles;   // those with a row that passed
    Vec<u64> passed;  // by tile; right for `tiles` only
    Vec<u64> layers;  // by tile, for the last two tests: the rows with 0, 1 and 2 of the literals
    i64 steps = 0;

    static inline int path = 0;

    // Tests the `rows` of the tiles `among`.
    void run(int test, Span<int> literals, Span<u64> users, i64 stride, Span<int> among,
             Span<u64> rows) {
        tiles.resize(among.size());
        passed.resize(rows.size());
        if (test > HAS_NONE) layers.resize(3 * rows.size());
        const Job job{test, literals, users, stride, among, rows};
#ifdef EF_TILE_PATHS
        tiles.truncate(path == 2 ? avx512(job) : path == 1 ? avx2(job) : portable(job));
#else
        tiles.truncate(portable(job));
#endif
    }

  private:
    struct Job {
        int test;
        Span<int> literals;
        Span<u64> users;
        i64 stride;
        Span<int> among;
        Span<u64> rows;
    };

#ifdef __GNUC__
    typedef u64 Bits128 __attribute__((vector_size(16)));
    i64 portable(const Job& job) { return choose<Tile<Bits128>>(job); }
#else
    i64 portable(const Job& job) { return choose<Tile<u64>>(job); }
#endif
#ifdef EF_TILE_PATHS
    typedef u64 Bits256 __attribute__((vector_size(32)));
    typedef u64 Bits512 __attribute__((vector_size(64)));
    __attribute__((target("avx2"))) i64 avx2(const Job& job) { return choose<Tile<Bits256>>(job); }
    __attribute__((target("avx512f"))) i64 avx512(const Job& job) {
        return choose<Tile<Bits512>>(job);
    }
#endif

    template <class Rows>
    EF_INLINE i64 choose(const Job& job) {
        switch (job.test) {
            case HAS_ALL: return sweep<Rows, HAS_ALL>(job);
            case HAS_NONE: return sweep<Rows, HAS_NONE>(job);
            case HAS_AT_MOST_ONE: return sweep<Rows, HAS_AT_MOST_ONE>(job);
            default: return sweep<Rows, HAS_AT_MOST_TWO>(job);
        }
    }

    template <class Rows, Test test>
    EF_INLINE i64 sweep(const Job job) {
        i64 count = 0, done = 0;
        for (int tile : job.among) {
            Rows none = Rows::at(job.rows, tile), one{}, two{};
            bool alive = true;
            for (i64 at = 0; alive && at < job.literals.size(); at += LITERALS_A_LOOK) {
                for (int k = 0; k < LITERALS_A_LOOK; k++) {
                    if (at + k == job.literals.size()) break;
                    const Rows users = Rows::at(job.users, tile * job.stride + job.literals[at + k]);
                    if (test == HAS_AT_MOST_TWO) two.blend(one, users);
                    if (test >= HAS_AT_MOST_ONE) one.blend(none, users);
                    if (test == HAS_ALL) none.blend(users, none);
                    if (test != HAS_ALL) none.blend(Rows{}, users);
                }
                alive = (none | one | two).any();
                done += LITERALS_A_LOOK;
            }
            if (!alive) continue;
            tiles[count++] = tile;
            (none | one | two).store(passed.view(), tile);
            if (test <= HAS_NONE) continue;
            none.store(layers.view(), 3 * tile);
            one.store(layers.view(), 3 * tile + 1);
            two.store(layers.view(), 3 * tile + 2);
        }
        steps = done + LITERALS_A_LOOK * (job.among.size() + 2 * count);
        return count;
    }
};

// Portable, AVX2 and AVX-512, as far as this processor has them.
inline int count_paths() {
#ifdef EF_TILE_PATHS
    return __builtin_cpu_supports("avx512f") ? 3 : __builtin_cpu_supports("avx2") ? 2 : 1;
#else
    return 1;
#endif
}

inline void use_path(int path) { Sweep::path = path; }

}  // namespace ef
