// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/any_code.h>

#include <algorithm>
#include <vector>

// Bits of 0 and 1 that are given in place of soft bits. Read as they stand, they would be erasures
// and ones, or two levels of a byte that both mean zero: a good word of all ones, or of all zeros.

namespace gr::softfec {

/// Whether there is nothing but 0 and 1, and some of each.
template <class Number>
bool are_hard_bits(const Number* values, size_t count)
{
    size_t ones = 0;
    for (size_t i = 0; i < count; ++i) {
        if (values[i] != 0 && values[i] != 1)
            return false;
        ones += values[i] == 1 ? 1 : 0;
    }
    return ones != 0 && ones != count;
}

inline bool are_hard_bits(const soft_bytes& values, size_t count)
{
    // An unsigned 1 is a sure zero, so all ones would be misread too.
    return are_hard_bits(values.data, count) ||
           (values.erasure != 0 && count > 0 &&
            std::all_of(values.data, values.data + count,
                        [](uint8_t value) { return value == 1; }));
}

/// With about the log-likelihood ratio of a hard decision at the threshold of a code of this rate.
template <class Number>
std::vector<float> as_soft_bits(const Number* bits, size_t count, float rate)
{
    const float size = 1 + 4 * rate;
    std::vector<float> soft_bits(count);
    std::transform(bits, bits + count, soft_bits.begin(),
                   [size](Number bit) { return bit != 0 ? size : -size; });
    return soft_bits;
}

inline std::vector<float> as_soft_bits(const soft_bytes& bits, size_t count, float rate)
{
    return as_soft_bits(bits.data, count, rate);
}

/// The same decoder, which takes each frame of such bits for hard decisions.
SOFTFEC_API std::unique_ptr<decoder> with_hard_bits(std::unique_ptr<decoder> plain,
                                                    const any_code& code);

} // namespace gr::softfec
