// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/codec.h>

#include <string_view>

namespace gr::softfec::conv {

constexpr size_t tail_bits = 6;
constexpr size_t states = size_t{1} << tail_bits;

// Bit i is the tap at delay i: the standard's 133 and 171, reversed.
constexpr unsigned first_generator = 0155;
constexpr unsigned second_generator = 0117;

/// Which bits of the interleaved rate-1/2 stream are sent.
class puncturing
{
public:
    explicit puncturing(code_rate rate);

    size_t period() const { return d_pattern.size(); }
    bool keeps(size_t phase) const { return d_pattern[phase] == '1'; }

    /// The number of bits sent for so many input bits.
    size_t kept(size_t steps) const;

    /// Spreads kept(steps) values over 2 * steps, with zeros in the gaps.
    template <class In, class Out>
    void restore(const In* sent, size_t steps, Out* out) const
    {
        const size_t period = this->period();
        for (size_t phase = 0, rank = 0; phase < period; ++phase) {
            const bool kept = keeps(phase);
            for (size_t to = phase, from = rank; to < 2 * steps; to += period, from += d_weight)
                out[to] = kept ? sent[from] : 0;
            rank += kept ? 1 : 0;
        }
    }

private:
    std::string_view d_pattern;
    size_t d_weight;
};

/// Encodes `count` bits and then `zeros` zero bits, from the zero state.
void encode(const uint8_t* bits, size_t count, size_t zeros, const puncturing& pattern,
            uint8_t* out);

} // namespace gr::softfec::conv
