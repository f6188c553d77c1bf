// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

namespace gr::softfec {

/// SplitMix64. Unlike the standard library's distributions, it gives the same draws everywhere, and
/// it costs nothing to seed.
class random_generator
{
public:
    explicit random_generator(uint64_t seed) : d_state(seed) {}

    uint64_t next()
    {
        uint64_t value = d_state += 0x9e3779b97f4a7c15;
        value = (value ^ value >> 30) * 0xbf58476d1ce4e5b9;
        value = (value ^ value >> 27) * 0x94d049bb133111eb;
        return value ^ value >> 31;
    }

    size_t below(size_t bound) { return next() % bound; }

    /// From 0 up to 1.
    double uniform() { return static_cast<double>(next() >> 11) * 0x1p-53; }

private:
    uint64_t d_state;
};

/// The seed of one of many unrelated streams.
inline uint64_t derive_seed(uint64_t seed, uint64_t stream)
{
    return random_generator(random_generator(seed).next() + stream).next();
}

/// One of the candidates with the highest score, at random.
template <class Score>
size_t best_of(size_t candidates, random_generator& random, const Score& score)
{
    size_t chosen = 0;
    auto best = score(0);
    for (size_t candidate = 1, ties = 1; candidate < candidates; ++candidate) {
        const auto value = score(candidate);
        ties = value > best ? 1 : ties + (value == best ? 1 : 0);
        if (value >= best && random.below(ties) == 0)
            chosen = candidate;
        best = std::max(best, value);
    }
    return chosen;
}

} // namespace gr::softfec
