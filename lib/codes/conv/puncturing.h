// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/names.h"
#include "codes/shared/elastic_coder.h"

#include <gnuradio/softfec/conv/code.h>

#include <algorithm>

namespace gr::softfec::conv {

constexpr std::array<named<std::string_view>, 4> wifi_patterns{
    {{"conv-1/2", "11"}, {"conv-2/3", "1110"}, {"conv-3/4", "111001"}, {"conv-5/6", "1110011001"}}};

/// Which bits of the interleaved outputs are sent.
class puncturing
{
public:
    explicit puncturing(const frame_sizes& sizes)
        : d_outputs(sizes.outputs), d_pattern(sizes.pattern), d_weight(sizes.period().denominator)
    {
    }

    /// In code bits, and in steps of the encoder.
    size_t length() const { return d_pattern.size(); }
    size_t period() const { return length() / d_outputs; }
    size_t weight() const { return d_weight; }

    bool keeps(size_t place) const { return d_pattern[place] == '1'; }

    /// The number of bits sent before this one of the stream.
    size_t sent_before(size_t bit) const
    {
        return bit / length() * d_weight +
               std::count(d_pattern.data(), d_pattern.data() + bit % length(), '1');
    }

    /// Spreads the values sent in so many steps over all outputs, with zeros in the gaps.
    template <class In, class Out>
    void restore(const In* sent, size_t steps, Out* out) const
    {
        const size_t stride = length();
        const size_t weight = d_weight;
        const size_t count = d_outputs * steps;
        if (weight == stride) {
            std::copy_n(sent, count, out);
            return;
        }
        std::fill_n(out, count, 0);
        for (size_t place = 0, first = 0; place < stride; ++place)
            if (keeps(place))
                for (size_t to = place, from = first++; to < count; to += stride, from += weight)
                    out[to] = sent[from];
    }

    /// The reverse.
    void apply(const float* all, size_t steps, float* sent) const
    {
        for (size_t bit = 0; bit < d_outputs * steps; ++bit)
            if (keeps(bit % length()))
                *sent++ = all[bit];
    }

    /// The delays at which a check at this phase of the period meets punctured bits of each of two
    /// streams.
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
    size_t d_outputs;
    std::string d_pattern;
    size_t d_weight;
};

} // namespace gr::softfec::conv
