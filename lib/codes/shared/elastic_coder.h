// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/codec.h>

#include <algorithm>
#include <string>

namespace gr::softfec {

/// How n follows from k, for a code that sends some bits at each step of its encoder.
struct frame_sizes {
    size_t outputs;      ///< of a step, before puncturing
    std::string pattern; ///< a 1 for each of them that is sent; it spans whole steps, and repeats
    size_t tail = 0;     ///< steps after the message
    size_t padding = 0;  ///< bits after those

    /// The steps of one pattern, and the bits that they send.
    code_rate period() const { return {pattern.size() / outputs, ones_before(pattern.size())}; }

    size_t sent_in(size_t steps) const
    {
        const size_t bits = steps * outputs;
        return bits / pattern.size() * period().denominator + ones_before(bits % pattern.size());
    }

    size_t n_for(size_t k) const { return sent_in(k + tail) + padding; }

    /// The longest message that fits in n bits.
    size_t k_within(size_t n) const
    {
        size_t k = (n / period().denominator + 1) * period().numerator;
        while (k > 0 && n_for(k) > n)
            --k;
        return k;
    }

private:
    size_t ones_before(size_t place) const
    {
        return std::count(pattern.data(), pattern.data() + place, '1');
    }
};

/// Continuous decoding of an unterminated stream, as in gr-fec's streaming mode. Each call starts
/// at the start of the pattern.
class endless_decoder
{
public:
    virtual ~endless_decoder() = default;

    /// The traceback depth: the steps after a bit that help to decide it, in whole periods.
    virtual size_t lookahead() const = 0;

    /// Decodes the next `bits` bits. The input holds `ahead` more steps, with which that of the
    /// next call must start again.
    virtual void carry_on(const float* received, size_t bits, size_t ahead, uint8_t* out) = 0;
    virtual void carry_on(const soft_bytes& received, size_t bits, size_t ahead, uint8_t* out) = 0;

    /// Equal input gives equal output if every call but the last has a multiple of these bits.
    virtual size_t stride() const = 0;
};

/// A variable frame length: what an encoder or decoder can also do if k may change between calls.
class elastic_coder
{
public:
    virtual ~elastic_coder() = default;

    virtual const frame_sizes& sizes() const = 0;

    /// Changes k(), and n() with it.
    virtual void set_length(size_t k) = 0;

    /// A stream has no frames. encode and decode take k bits for a whole stream, and carry_on for
    /// its next part.
    virtual bool is_stream() const = 0;
    virtual void restart_stream() = 0;

    /// For an encoder; it gives sizes().sent_in(count) bits.
    virtual void carry_on(const uint8_t* /*bits*/, size_t /*count*/, uint8_t* /*out*/) {}

    /// For a decoder.
    virtual endless_decoder* endless() { return nullptr; }
};

/// Null unless the coder is that of a stream.
template <class Coder>
elastic_coder* stream_of(Coder& coder)
{
    elastic_coder* elastic = coder.elastic();
    return elastic && elastic->is_stream() ? elastic : nullptr;
}

/// Makes a stream's coder take so many bits, or soft bits, as one frame.
template <class Item>
void fit_stream(basic_encoder<Item>& coder, size_t bits)
{
    if (elastic_coder* stream = stream_of(coder))
        stream->set_length(std::max<size_t>(bits, 1));
}

template <class Item>
void fit_stream(basic_decoder<Item>& coder, size_t soft_bits)
{
    if (elastic_coder* stream = stream_of(coder))
        stream->set_length(std::max<size_t>(stream->sizes().k_within(soft_bits), 1));
}

} // namespace gr::softfec
