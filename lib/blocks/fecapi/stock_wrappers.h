// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/reject.h"

#include <gnuradio/constants.h>
#include <gnuradio/fec/generic_decoder.h>
#include <gnuradio/fec/generic_encoder.h>
#include <gnuradio/softfec/blocks/fecapi.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <memory>
#include <utility>

// GNU Radio's async and tagged blocks tell a code object neither their MTU nor the length of a
// received packet. What they do differs by block and by release, and shows only in their calls.

namespace gr::softfec {

// The input of generic_work is void* up to GNU Radio 3.10.10, and const void* after that.
template <class Base, class Input>
Input first_argument_of(void (Base::*)(Input, void*));
template <class Base>
using work_input = decltype(first_argument_of(&Base::generic_work));

/// The x of GNU Radio 3.10.x.
inline long gnuradio_release()
{
    static const long release = std::strtol(gr::minor_version().c_str(), nullptr, 10);
    return release;
}

/// Until then, the packed async decoder and the tagged one took a tail for part of the message.
constexpr long first_to_subtract_tails = 6;
constexpr long first_to_round_lengths = 10;

/// The stock blocks truncate length * rate, which must not fall just short of a whole number.
inline double rounded_up_ratio(size_t numerator, size_t denominator)
{
    return static_cast<double>(numerator) / static_cast<double>(denominator) * (1 + 1e-14);
}

/// Serves the packed async encoder too. That block makes room for rate() * MTU bits, which is too
/// little for a tail or a filled frame, and cuts off the bits after the last whole byte.
class wrapped_encoder : public fec::generic_encoder,
                        public std::enable_shared_from_this<wrapped_encoder>
{
public:
    explicit wrapped_encoder(fecapi_host host)
        : fec::generic_encoder("softfec_encoder"), d_host(host),
          d_is_packed_async(host == fecapi_host::packed_async)
    {
    }

    double rate() final
    {
        d_was_asked_first = d_only_blocks_ask && !d_has_size;
        // No other block asks before it has set a size, and while it is built it holds three
        // references.
        if (d_host != fecapi_host::automatic || d_has_size || weak_from_this().use_count() < 3)
            return rate_without_guess();
        d_is_packed_async = true;
        return roomy_rate();
    }

    /// For a caller that is known to be no block.
    double rate_without_guess()
    {
        return d_host == fecapi_host::packed_async ? roomy_rate() : true_rate();
    }

    /// Every other caller uses rate_without_guess, so a host that is wrongly named can be refused.
    void leave_rate_to_blocks() { d_only_blocks_ask = true; }

    bool set_frame_size(unsigned int items) final
    {
        if (d_host == fecapi_host::packed_async)
            roomy_rate();
        else if (d_host != fecapi_host::automatic && std::exchange(d_was_asked_first, false))
            reject("this is the packed async encoder, so its object needs host='packed-async'");
        d_has_size = true;
        resize(items);
        return true;
    }

protected:
    virtual double true_rate() const = 0;
    virtual size_t output_for(size_t items) const = 0;
    virtual void resize(size_t items) = 0;

    bool is_packed_async() const { return d_is_packed_async && d_has_size; }

private:
    /// One that makes room whatever the MTU. It is fixed before the first packet changes the sizes.
    double roomy_rate()
    {
        if (!d_has_size)
            d_roomy_rate = static_cast<double>(output_for(8) + 8) / 8;
        return d_roomy_rate;
    }

    fecapi_host d_host;
    bool d_is_packed_async;
    bool d_has_size = false;
    bool d_only_blocks_ask = false;
    bool d_was_asked_first = false; ///< for its rate, before any size
    double d_roomy_rate = 0;
};

/// Tells which block a decoder is in, unless that is named, and undoes that block's arithmetic.
class wrapped_decoder : public fec::generic_decoder
{
public:
    explicit wrapped_decoder(fecapi_host host)
        : fec::generic_decoder("softfec_decoder"), d_guesses(host == fecapi_host::automatic),
          d_is_async(host == fecapi_host::async || host == fecapi_host::packed_async)
    {
    }

    /// Only the async block asks for the rate after this.
    int get_history() override
    {
        d_history_asked = true;
        d_input_size_asked = false;
        return 0;
    }

    double rate() final
    {
        d_is_async = d_is_async || (d_guesses && d_history_asked && !d_has_size);
        return current_rate();
    }

    int get_input_size() final
    {
        d_input_size_asked = true;
        return static_cast<int>(input_size());
    }

    /// Claiming a variable size makes the async block check lengths, and decode every frame.
    bool set_frame_size(unsigned int items) final
    {
        // A block that asked for the sizes has subtracted what they differ by.
        const bool subtracted = d_input_size_asked && (d_has_size || d_is_async);
        const long tail =
            subtracted ? to_whole(static_cast<double>(input_size()) * current_rate(), false) -
                             get_output_size()
                       : 0;
        d_has_size = true;
        d_input_size_asked = false;
        return resize(static_cast<int>(items) + tail, subtracted ? tail : -1);
    }

    void generic_work(work_input<fec::generic_decoder> input, void* output) final
    {
        d_input_size_asked = false;
        decode(input, static_cast<uint8_t*>(output));
    }

protected:
    virtual double current_rate() const = 0;
    virtual size_t input_size() const = 0;

    /// `scaled` is scaled_by_block() of a packet's length. `subtracted` is what the block will take
    /// from that for its output, or -1.
    virtual bool resize(long scaled, long subtracted) = 0;
    virtual void decode(const void* input, uint8_t* output) = 0;

    bool is_async() const { return d_is_async; }
    bool gets_packets() const { return d_has_size; }

    long scaled_by_block(size_t soft_bits) const
    {
        return to_whole(static_cast<double>(soft_bits) * current_rate(), !d_is_async);
    }

    /// The shortest packet that the block scales to this.
    size_t least_soft_bits(long scaled) const
    {
        auto count =
            static_cast<size_t>(static_cast<double>(std::max(scaled - 1, 0L)) / current_rate());
        while (scaled_by_block(count) < scaled)
            ++count;
        return count;
    }

    /// The rate with which the async block scales the same packets to `wanted`, which is less.
    double rate_that_turns(long scaled, long wanted) const
    {
        const double margin = gnuradio_release() >= first_to_round_lengths ? -0.49 : 0.01;
        return (static_cast<double>(wanted) + margin) /
               static_cast<double>(least_soft_bits(scaled));
    }

private:
    static long to_whole(double value, bool always_rounds)
    {
        return always_rounds || gnuradio_release() >= first_to_round_lengths
                   ? std::lround(value)
                   : static_cast<long>(value);
    }

    bool d_guesses;
    bool d_history_asked = false;
    bool d_input_size_asked = false;
    bool d_has_size = false;
    bool d_is_async;
};

/// For coders whose frames may have any length.
struct elastic_options {
    size_t item_bits = 1;   ///< of the message
    bool as_gr_fec = false; ///< soft bytes in, no filling, and packets of several whole frames
    fecapi_host host = fecapi_host::automatic;
};

fec::generic_encoder::sptr to_elastic_fecapi(std::shared_ptr<encoder> coder,
                                             elastic_options options);
fec::generic_decoder::sptr to_elastic_fecapi(std::shared_ptr<decoder> coder,
                                             elastic_options options);

} // namespace gr::softfec
