// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/ldpc/column_runs.h"
#include "codes/ldpc/decode/engine.h"
#include "codes/shared/soft_bits.h"
#include "simd/simd.h"

#include <gnuradio/softfec/ldpc/code.h>

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

namespace gr::softfec::ldpc {

/// Feeds frames through the lanes of an engine, and retires each when its checks hold or its
/// iterations run out. `Input::convert` turns soft bits into the engine's values, and returns the
/// gain that it gave them.
template <class Input>
class iterative_decoder : public decoder
{
public:
    using value = typename Input::value;
    using engine_pointer = std::unique_ptr<engine<value>>;

    /// `few_frames`, which may be null, takes the calls that cannot fill `many_frames`.
    iterative_decoder(const code& code, int max_iterations, Input input, engine_pointer many_frames,
                      engine_pointer few_frames)
        : d_code(code), d_max_iterations(max_iterations), d_input(std::move(input)),
          d_many_frames(std::move(many_frames)), d_few_frames(std::move(few_frames)),
          d_message(code.message_columns()), d_sent(code.sent_columns()),
          d_columns(code.matrix().columns()), d_word(d_columns + widest_vector_bytes),
          d_received(code.n())
    {
    }

    std::string name() const override { return d_code.name(); }
    size_t k() const override { return d_code.k(); }
    size_t n() const override { return d_code.n(); }

    bool has_soft_output() const override { return true; }

    /// Lanes idle while the last frames of a call finish, so a call should refill them often.
    /// Beyond 256 frames, a flowgraph's buffers lose more in the caches than that wins.
    size_t preferred_batch() const override
    {
        return d_many_frames->lanes() == 1
                   ? 1
                   : std::clamp<size_t>(8 * d_many_frames->lanes(), 64, 256);
    }

    void decode(const float* soft_bits, size_t frames, const decoder_output& output) override
    {
        decode_frames(soft_bits, frames, output);
    }

    void decode_bytes(const soft_bytes& soft_bits, size_t frames,
                      const decoder_output& output) override
    {
        if constexpr (sizeof(value) == 1)
            decode_frames(soft_bits, frames, output);
        else
            decode_as_floats(*this, soft_bits, frames, output);
    }

private:
    template <class SoftBits>
    void decode_frames(SoftBits soft_bits, size_t frames, const decoder_output& output)
    {
        const bool few = d_few_frames && frames < 2 * d_many_frames->lanes();
        engine<value>& worker = few ? *d_few_frames : *d_many_frames;
        const size_t lanes = worker.lanes();
        lane_set busy = 0;
        for (size_t next = 0; next < frames || busy != 0;) {
            for (size_t lane = 0; lane < lanes && next < frames; ++lane) {
                if ((busy >> lane & 1) != 0)
                    continue;
                d_lanes[lane] = {next, 0, load_word(soft_bits + next * n())};
                worker.start(lane, d_word.data());
                ++next;
                busy |= lane_set{1} << lane;
            }
            if (lanes == 1 && next < frames)
                prefetch_part(soft_bits + next * n(), d_lanes[0].iterations);
            const lane_set satisfied = worker.iterate(busy);
            for (size_t lane = 0; lane < lanes; ++lane)
                if ((busy >> lane & 1) != 0 && retire(worker, lane, satisfied >> lane & 1, output))
                    busy &= ~(lane_set{1} << lane);
        }
    }

    struct lane_state {
        size_t frame;
        int iterations;
        float gain;
    };

    /// The next frame reaches the cache while this one iterates, a part in each iteration.
    void prefetch_part(const float* soft_bits, size_t part) const
    {
        constexpr size_t line = 64 / sizeof(float);
        constexpr size_t part_size = 32 * line;
        for (size_t at = part * part_size; at < std::min((part + 1) * part_size, n()); at += line)
            __builtin_prefetch(soft_bits + at, 0, 2);
    }

    /// Bytes are few enough for the processor's own prefetching.
    void prefetch_part(const soft_bytes& /*soft_bits*/, size_t /*part*/) const {}

    /// Returns the gain.
    template <class SoftBits>
    float load_word(SoftBits soft_bits)
    {
        if (n() == d_columns)
            return d_input.convert(soft_bits, n(), d_word.data());
        const float gain = d_input.convert(soft_bits, n(), d_received.data());
        d_sent.scatter(d_received.data(), d_word.data(), [](value received) { return received; });
        for (const uint32_t column : d_code.punctured_columns())
            d_word[column] = 0;
        for (const uint32_t column : d_code.shortened_columns())
            d_word[column] = d_input.certain();
        return gain;
    }

    /// Counts the iteration, and writes the frame out if it is finished.
    bool retire(engine<value>& worker, size_t lane, bool satisfied, const decoder_output& output)
    {
        lane_state& state = d_lanes[lane];
        const bool last_iteration = ++state.iterations == d_max_iterations;
        if (!satisfied && !last_iteration)
            return false;
        worker.read(lane, d_word.data());
        // Erased input satisfies every check with zeros, but it has not been decoded.
        const bool checks_hold = satisfied && !has_undecided_bit();
        if (!checks_hold && !last_iteration)
            return false;

        d_message.gather(d_word.data(), output.bits + state.frame * k(),
                         [](value posterior) { return posterior < 0; });
        const auto to_soft_bit = soft_bit_converter(state.gain);
        if (output.soft_bits)
            d_message.gather(d_word.data(), output.soft_bits + state.frame * k(), to_soft_bit);
        if (output.soft_codeword)
            d_sent.gather(d_word.data(), output.soft_codeword + state.frame * n(), to_soft_bit);
        if (output.status)
            output.status[state.frame] = {state.iterations, checks_hold};
        return true;
    }

    bool has_undecided_bit() const
    {
        if constexpr (sizeof(value) == 1)
            return std::memchr(d_word.data(), 0, d_columns) != nullptr;
        else
            return std::count(d_word.data(), d_word.data() + d_columns, value{0}) != 0;
    }

    code d_code;
    int d_max_iterations;
    Input d_input;
    engine_pointer d_many_frames;
    engine_pointer d_few_frames;
    column_runs d_message;
    column_runs d_sent;
    size_t d_columns;
    aligned_vector<value> d_word;
    std::vector<value> d_received;
    std::array<lane_state, 8 * sizeof(lane_set)> d_lanes{};
};

} // namespace gr::softfec::ldpc
