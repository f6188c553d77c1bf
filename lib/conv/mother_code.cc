// SPDX-License-Identifier: GPL-3.0-or-later
#include "conv/mother_code.h"

#include "common/arithmetic.h"
#include "common/reject.h"

#include <algorithm>
#include <array>

namespace gr::softfec::conv {
namespace {

std::string_view pattern_for(code_rate rate)
{
    for (const std::string_view pattern : {"11", "1110", "111001", "1110011001"}) {
        const size_t sent = std::count(pattern.begin(), pattern.end(), '1');
        if (rate == code_rate{pattern.size() / 2, sent})
            return pattern;
    }
    reject("the convolutional code has the rates 1/2, 2/3, 3/4 and 5/6, not ", rate.numerator, "/",
           rate.denominator);
}

} // namespace

puncturing::puncturing(code_rate rate) : d_pattern(pattern_for(rate)), d_weight(rate.denominator) {}

size_t puncturing::kept(size_t steps) const
{
    const std::string_view rest = d_pattern.substr(0, 2 * steps % period());
    return 2 * steps / period() * d_weight + std::count(rest.begin(), rest.end(), '1');
}

void encode(const uint8_t* bits, size_t count, size_t zeros, const puncturing& pattern,
            uint8_t* out)
{
    unsigned history = 0;
    size_t phase = 0;
    for (size_t step = 0; step < count + zeros; ++step) {
        history = history << 1 | (step < count ? bits[step] & 1U : 0U);
        if (pattern.keeps(phase))
            *out++ = odd_parity(history & first_generator) ? 1 : 0;
        if (pattern.keeps(phase + 1))
            *out++ = odd_parity(history & second_generator) ? 1 : 0;
        phase = phase + 2 == pattern.period() ? 0 : phase + 2;
    }
}

} // namespace gr::softfec::conv
