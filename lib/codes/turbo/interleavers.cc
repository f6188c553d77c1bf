// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/interleavers.h"

#include "base/random.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

namespace gr::softfec::turbo {
namespace {

// The S-random interleaver. These are part of the code's definition: other values give another
// code.
/// Tuned: the spread, as a share of sqrt(length / 2), up to which a random search usually succeeds.
constexpr double spread_share = 0.7;
// Tuned: limits to the work.
constexpr long most_spread = 40;
constexpr int most_attempts = 1000;

permutation shuffled(size_t length, uint64_t seed)
{
    random_generator random(seed);
    permutation order(length);
    std::iota(order.begin(), order.end(), 0);
    for (size_t left = length; left > 1; --left)
        std::swap(order[left - 1], order[random.below(left)]);
    return order;
}

/// Written by rows, read by columns. An odd width makes even and odd positions alternate.
permutation by_columns(size_t length)
{
    const size_t width = static_cast<size_t>(std::sqrt(length)) | 1;
    permutation order;
    for (size_t column = 0; column < width; ++column)
        for (size_t index = column; index < length; index += width)
            order.push_back(index);
    return order;
}

permutation alternating(const permutation& order)
{
    permutation result(order.size());
    std::array<size_t, 2> next{0, 1};
    for (const uint32_t index : order) {
        result[next[index % 2]] = index;
        next[index % 2] += 2;
    }
    return result;
}

/// Exchanges entries until those within `spread` of each other come from at least that far apart,
/// or the attempts run out. Exchanging only over an even distance keeps an odd-even order so.
void spread_out(permutation& order, uint64_t seed)
{
    const long length = static_cast<long>(order.size());
    const long spread = std::min<long>(
        static_cast<long>(spread_share * std::sqrt(static_cast<double>(length) / 2)), most_spread);
    const auto crowded = [&](long at) {
        for (long other = std::max(at - spread, 0L); other <= std::min(at + spread, length - 1);
             ++other)
            if (other != at && std::abs(long{order[other]} - long{order[at]}) < spread)
                return true;
        return false;
    };
    random_generator random(seed);
    for (long at = 0; at < length; ++at) {
        for (int attempt = 0; attempt < most_attempts && crowded(at); ++attempt) {
            const long other =
                static_cast<long>(random.below((length + 1 - at % 2) / 2)) * 2 + at % 2;
            std::swap(order[at], order[other]);
            if (crowded(at) || crowded(other))
                std::swap(order[at], order[other]);
        }
    }
}

} // namespace

permutation make_interleaver(interleaver_kind kind, size_t length, uint64_t seed, bool odd_even)
{
    permutation order =
        kind == interleaver_kind::block ? by_columns(length) : shuffled(length, seed);
    if (odd_even)
        order = alternating(order);
    if (kind == interleaver_kind::s_random)
        spread_out(order, derive_seed(seed, 0));
    return order;
}

symbol_layout::symbol_layout(const code& code)
{
    const code_settings& settings = code.settings();
    const auto interleaver = [&](uint64_t stream) {
        return make_interleaver(settings.channel_interleaver, code.n() / 2,
                                derive_seed(settings.seed, stream), false);
    };
    parity_of = data_of = interleaver(1);
    if (settings.mapping == bit_mapping::paired)
        return;
    // Applying a block interleaver twice nearly undoes it, so the parities also move half a frame.
    const permutation moved = interleaver(2);
    for (uint32_t& pair : parity_of)
        pair = moved[(pair + moved.size() / 2) % moved.size()];
}

} // namespace gr::softfec::turbo
