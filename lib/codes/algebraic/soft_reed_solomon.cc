// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/algebraic/soft_reed_solomon.h"

#include "base/bit_packing.h"
#include "codes/shared/soft_bits.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace gr::softfec::algebraic {
namespace {

/// Of a false codeword, for each try with erasures.
constexpr double log2_allowed_chance = -27;

/// For each byte, a bit for each soft bit that passes the test.
template <class Test>
reed_solomon::word where(const float* soft_bits, const reed_solomon_code& code, const Test& test)
{
    std::array<uint8_t, 8 * sizeof(reed_solomon::word)> bits;
    const size_t run = code.depth == 1 ? 8 * code.n : 8;
    for (size_t first = 0; first < 8 * code.n; first += run, soft_bits += 8 * code.depth)
        std::transform(soft_bits, soft_bits + run, &bits[first], test);
    reed_solomon::word bytes{};
    pack_message(bits.data(), 8 * code.n, bytes.data());
    return bytes;
}

} // namespace

bool soft_reed_solomon::decode(const float* soft_bits, bool guess_erasures, word& bytes)
{
    const reed_solomon_code& code = d_coder.code();
    bytes = where(soft_bits, code, [](float soft_bit) { return soft_bit > 0; });
    const word unknown = where(soft_bits, code, [](float x) { return !(std::abs(x) > 0); });
    word erased;
    size_t erasures = 0;
    size_t in_doubt = 0;
    for (size_t place = 0; place < code.n; ++place) {
        erased[erasures] = place;
        erasures += unknown[place] == 0xff ? 1 : 0;
        in_doubt += unknown[place] != 0 ? 1 : 0;
    }
    if (erasures > code.parity())
        return false;
    d_coder.receive(bytes);
    word found = bytes;
    if (!d_coder.correct(erased.data(), erasures, found) &&
        !(guess_erasures && decode_with_guesses(soft_bits, found)))
        return false;
    // Silence reads as zeros, which are a codeword.
    if (in_doubt > code.parity() && found == word{})
        return false;
    bytes = found;
    return true;
}

bool soft_reed_solomon::decode_with_guesses(const float* soft_bits, word& bytes)
{
    const size_t n = d_coder.code().n;
    const size_t parity = d_coder.code().parity();
    d_magnitudes.resize(8 * n);
    std::array<float, sizeof(word)> reliability{};
    for (size_t place = 0; place < n; ++place, soft_bits += 8 * d_coder.code().depth) {
        float* magnitudes = &d_magnitudes[8 * place];
        for (size_t bit = 0; bit < 8; ++bit)
            magnitudes[bit] = std::abs(limited(soft_bits[bit], 1e30F));
        reliability[place] = *std::min_element(magnitudes, magnitudes + 8);
    }
    word order;
    std::iota(order.begin(), order.end(), 0);
    std::partial_sort(order.begin(), order.begin() + parity, order.begin() + n,
                      [&](uint8_t a, uint8_t b) {
                          return std::pair(reliability[a], a) < std::pair(reliability[b], b);
                      });

    for (size_t erasures = 2 - parity % 2; erasures <= parity; erasures += 2) {
        word candidate = bytes;
        if (!d_coder.correct(order.data(), erasures, candidate))
            continue;
        const size_t errors = std::count_if(order.begin() + erasures, order.begin() + n,
                                            [&](uint8_t at) { return candidate[at] != bytes[at]; });
        if (log2_chance_by_bytes(erasures, errors) < log2_allowed_chance ||
            log2_chance_by_bits(bytes, candidate) < log2_allowed_chance) {
            bytes = candidate;
            return true;
        }
    }
    return false;
}

/// That a random word has a codeword with so many errors outside of the erasures.
double soft_reed_solomon::log2_chance_by_bytes(size_t erasures, size_t errors) const
{
    double chance = -8.0 * static_cast<double>(d_coder.code().parity() - erasures);
    for (size_t i = 0; i < errors; ++i)
        chance += std::log2(255.0 * static_cast<double>(d_coder.code().n - erasures - i) /
                            static_cast<double>(i + 1));
    return chance;
}

/// That random signs with these magnitudes have a codeword that overrules no greater a sum of them.
/// For any s, Chernoff's bound on the number of such patterns is exp(s sum) prod(1 + exp(-s m)).
double soft_reed_solomon::log2_chance_by_bits(const word& received, const word& corrected) const
{
    double overruled = 0;
    double flips = 0;
    for (size_t bit = 0; bit < d_magnitudes.size(); ++bit)
        if (((received[bit / 8] ^ corrected[bit / 8]) >> (7 - bit % 8) & 1) != 0) {
            overruled += d_magnitudes[bit];
            ++flips;
        }
    // The best s is near the inverse of the mean magnitude that was overruled.
    const double unit = flips / std::max(overruled, 1e-300);
    double least = INFINITY;
    for (const double s : {unit, 2 * unit, 4 * unit}) {
        double patterns = s * overruled / std::log(2.0);
        double product = 1;
        for (size_t bit = 0; bit < d_magnitudes.size(); ++bit) {
            if (const double exponent = s * d_magnitudes[bit]; exponent < 12)
                product *= 1 + std::exp(-static_cast<float>(exponent));
            if (product > 0x1p900 || bit + 1 == d_magnitudes.size())
                patterns += std::log2(std::exchange(product, 1));
        }
        least = std::min(least, patterns);
    }
    return least - 8.0 * static_cast<double>(d_coder.code().parity());
}

} // namespace gr::softfec::algebraic
