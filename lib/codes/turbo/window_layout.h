// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/turbo/parallel_code.h"
#include "simd/byte_moves.h"

#include <type_traits>

namespace gr::softfec::turbo {

/// Where the values of a turbo frame lie, when its trellis is cut into windows of equal length that
/// run side by side. A plane has a row of `pitch` lanes for each step of a window, and window w of
/// frame f has the lane f * windows + w. Known zeros before the first step fill the first window.
///
/// The channel has a row for each output of each step: the input, and the parities of each encoder.
/// The tails follow, in the first lane of a frame.
struct window_layout {
    /// The number of windows is a power of two, up to 32.
    window_layout(const parallel_code& code, size_t windows, size_t pitch, instruction_set set);

    size_t plane() const { return length * pitch; }
    size_t channel_size() const { return (length + 2 * tail) * outputs * pitch; }

    /// Steps count from the first of the padding.
    size_t in_channel(size_t step, size_t output) const
    {
        return (step % length * outputs + output) * pitch + step / length;
    }
    size_t in_tail(size_t encoder, size_t step, size_t output) const
    {
        return ((length + 2 * step + encoder) * outputs + output) * pitch;
    }
    size_t first_parity(size_t encoder) const { return 1 + encoder * parities[0]; }

    /// Through the interleaver to the second decoder's plane, or back to the first's.
    template <class Value>
    void exchange(size_t to, const Value* in, size_t frames, Value* out) const
    {
        if constexpr (std::is_same_v<Value, int8_t>)
            if (!d_sources[to].empty())
                return d_moves.permute(in, d_sources[to].data(), length, pitch, frames * windows,
                                       out);
        for (size_t lane = 0; lane < frames * windows; lane += windows)
            for (const auto& link : d_links)
                out[link[to] + lane] = in[link[1 - to] + lane];
    }

    /// Puts a frame's soft bits into its lanes of the channel.
    template <class Value>
    void scatter(const Value* received, Value* channel) const
    {
        if (d_in_order != 0)
            transpose(received, length * outputs, windows, length * outputs, channel, pitch);
        received += d_in_order;
        for (const uint32_t place : d_sent)
            channel[place] = *received++;
    }

    /// From a frame's lanes of a plane to the order of the steps.
    template <class Value>
    void gather(const Value* lanes, Value* by_step) const
    {
        transpose(lanes, pitch, length, windows, by_step, length);
    }

    size_t windows;
    size_t length; ///< of a window
    size_t padding;
    size_t tail;
    size_t pitch;
    std::array<size_t, 2> parities; ///< 1 or 3
    size_t outputs;

private:
    void find_row_sources();

    template <class Value, class... Sizes>
    void transpose(const Value* in, Sizes... rest) const
    {
        if constexpr (std::is_same_v<Value, int8_t>)
            d_moves.transpose(in, rest...);
        else
            plain_transpose(in, rest...);
    }

    byte_moves d_moves;
    std::vector<std::array<uint32_t, 2>> d_links; ///< the places of a message bit in each decoder
    /// Empty unless the interleaver maps whole rows to rows, as LTE's does.
    std::array<std::vector<row_source>, 2> d_sources;
    size_t d_in_order = 0;        ///< the first soft bits, if they are all outputs of all steps
    std::vector<uint32_t> d_sent; ///< the places of the others
};

} // namespace gr::softfec::turbo
