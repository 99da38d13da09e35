// A sparse column in blocks of four entries, so that a sweep works on four lanes at a time.
// Every CPU adds in the same order, and so gets the same result.
#pragma once
#include "native.h"

namespace ef {

struct alignas(32) Block {
    float coefficient[4];  // 0 in the padding
    int row[4];
};

struct Pressure {
    float force, stiffness;
};

typedef float Lanes __attribute__((vector_size(16)));

EF_INLINE Lanes coefficients(const Block& block) {
    return *reinterpret_cast<const Lanes*>(block.coefficient);
}

EF_INLINE Lanes gather(Span<float> values, const Block& block) {
    const int* row = block.row;
    return Lanes{values[row[0]], values[row[1]], values[row[2]], values[row[3]]};
}

EF_INLINE float total(Lanes lanes) { return (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]); }

EF_INLINE float dot(Span<Block> column, Span<float> values) {
    Lanes sum{};
    for (const Block& block : column) sum += coefficients(block) * gather(values, block);
    return total(sum);
}

// Over the rows that pull: the sums of coefficient * pull, and of coefficient squared.
EF_INLINE Pressure pressure(Span<Block> column, Span<float> pull) {
    Lanes force{}, stiffness{};
    for (const Block& block : column) {
        Lanes pulls = gather(pull, block);
        Lanes active = pulls > 0 ? coefficients(block) : Lanes{};
        force += active * pulls;
        stiffness += active * active;
    }
    return {total(force), total(stiffness)};
}

EF_INLINE void subtract(Span<Block> column, float times, Span<float> values) {
    for (const Block& block : column)
        for (int lane = 0; lane < 4; lane++)
            values[block.row[lane]] -= times * block.coefficient[lane];
}

}  // namespace ef
