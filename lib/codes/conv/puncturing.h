// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/names.h"

#include <gnuradio/softfec/conv/code.h>

#include <algorithm>

namespace gr::softfec::conv {

constexpr std::array<named<std::string_view>, 4> wifi_patterns{
    {{"conv-1/2", "11"}, {"conv-2/3", "1110"}, {"conv-3/4", "111001"}, {"conv-5/6", "1110011001"}}};

/// Which bits of the interleaved rate-1/2 stream are sent.
class puncturing
{
public:
    explicit puncturing(const std::string& pattern)
        : d_pattern(pattern), d_weight(std::count(pattern.begin(), pattern.end(), '1'))
    {
    }

    /// In code bits, and in steps of the encoder.
    size_t length() const { return d_pattern.size(); }
    size_t period() const { return length() / 2; }
    size_t weight() const { return d_weight; }

    bool keeps(size_t place) const { return d_pattern[place] == '1'; }

    /// The number of bits sent before this one of the stream.
    size_t sent_before(size_t bit) const
    {
        return bit / length() * d_weight +
               std::count(d_pattern.data(), d_pattern.data() + bit % length(), '1');
    }

    /// Spreads the values sent in so many steps over 2 * steps, with zeros in the gaps.
    template <class In, class Out>
    void restore(const In* sent, size_t steps, Out* out) const
    {
        const size_t stride = length();
        if (d_weight == stride) {
            std::copy_n(sent, 2 * steps, out);
            return;
        }
        for (size_t place = 0; place < stride; ++place) {
            const bool kept = keeps(place);
            for (size_t to = place, from = sent_before(place); to < 2 * steps;
                 to += stride, from += d_weight)
                out[to] = kept ? sent[from] : 0;
        }
    }

    /// The reverse.
    void apply(const float* all, size_t steps, float* sent) const
    {
        for (size_t bit = 0; bit < 2 * steps; ++bit)
            if (keeps(bit % length()))
                *sent++ = all[bit];
    }

    /// The delays at which a check at this phase of the period meets punctured bits of each stream.
    polynomial_pair punctured_delays(size_t phase) const
    {
        polynomial_pair delays{};
        for (size_t stream = 0; stream < 2; ++stream)
            for (size_t delay = 0; delay < 64; ++delay)
                delays[stream] |= uint64_t{!keeps(place_of(stream, phase, delay))} << delay;
        return delays;
    }

    size_t place_of(size_t stream, size_t phase, size_t delay) const
    {
        return 2 * ((phase + period() - delay % period()) % period()) + stream;
    }

private:
    std::string d_pattern;
    size_t d_weight;
};

} // namespace gr::softfec::conv
