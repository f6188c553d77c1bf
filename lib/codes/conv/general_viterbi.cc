// SPDX-License-Identifier: GPL-3.0-or-later
// Viterbi's algorithm for any general_code, in each mode, from 8-bit soft bits.

#include "codes/conv/any_length_decoder.h"

#include "base/arithmetic.h"
#include "codes/conv/puncturing.h"
#include "codes/conv/survivor_paths.h"
#include "codes/hard_bits.h"
#include "codes/shared/quantiser.h"
#include "codes/shared/soft_bits.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace gr::softfec::conv {
namespace {

/// Longer frames are traced back in parts, which bounds the memory.
constexpr size_t longest_traceback = 1 << 16;

/// Survivors merge within a few constraint lengths, and more slowly as the rate nears one.
size_t merging_steps(const general_code& code)
{
    const auto [steps, sent] = code.sizes.period();
    return round_up(std::min<size_t>(5 * (code.memory + 1) * sent / (sent - steps), 2048), steps);
}

class general_viterbi : public any_length_decoder, endless_decoder
{
public:
    general_viterbi(const general_code& code, instruction_set set)
        : d_code(code), d_pattern(code.sizes), d_depth(merging_steps(code)), d_quantiser(set),
          d_paths(code, set), d_stream(code, set)
    {
    }

    decode_status decode(const float* soft_bits, size_t k, const decoder_output& output) override
    {
        return decode_frame(soft_bits, k, output.bits);
    }

    std::optional<decode_status> decode_bytes(const soft_bytes& soft_bits, size_t k,
                                              const decoder_output& output) override
    {
        return decode_frame(soft_bits, k, output.bits);
    }

    endless_decoder* endless() override { return this; }
    void restart_stream() override { d_stream.start(std::nullopt); }

private:
    size_t lookahead() const override { return d_depth; }
    size_t stride() const override { return round_up(512, d_code.sizes.period().numerator); }

    void carry_on(const float* received, size_t bits, size_t ahead, uint8_t* out) override
    {
        follow_stream(received, bits, ahead, out);
    }

    void carry_on(const soft_bytes& received, size_t bits, size_t ahead, uint8_t* out) override
    {
        follow_stream(received, bits, ahead, out);
    }

    template <class SoftBits>
    void follow_stream(const SoftBits& received, size_t bits, size_t ahead, uint8_t* out)
    {
        const size_t count = d_code.sizes.sent_in(bits + ahead);
        if (!are_hard_bits(received, count))
            return follow(d_stream, received, bits, ahead, out);
        const std::vector<float> soft_bits = as_soft_bits(received, count, 1);
        follow(d_stream, soft_bits.data(), bits, ahead, out);
    }

    /// Quantises so many steps, with zeros for the punctured bits.
    template <class SoftBits>
    const int8_t* prepared(SoftBits soft_bits, size_t steps)
    {
        const size_t received = d_code.sizes.sent_in(steps);
        const size_t length = steps * d_code.sizes.outputs;
        d_sent.resize(received + 8);
        d_quantiser.quantise(soft_bits, received, viterbi_gain(d_quantiser, soft_bits, received),
                             127, d_sent.data());
        if (received == length)
            return d_sent.data();
        d_restored.resize(length + 8);
        d_pattern.restore(d_sent.data(), steps, d_restored.data());
        return d_restored.data();
    }

    /// `paths` may have looked ahead already. Each part has a gain of its own, which follows
    /// fading.
    template <class SoftBits>
    void follow(survivor_paths& paths, SoftBits soft_bits, size_t bits, size_t ahead, uint8_t* out)
    {
        const size_t part = stride();
        for (size_t done = 0; done < bits; done += part) {
            const size_t count = std::min(part, bits - done);
            const size_t steps = std::min(count + d_depth, bits + ahead - done);
            const int8_t* quantised = prepared(soft_bits + d_code.sizes.sent_in(done), steps);
            if (const size_t seen = paths.steps(); seen < steps)
                paths.advance(quantised + seen * d_code.sizes.outputs, steps - seen);
            paths.trace(paths.best_state(), count, out + done);
            paths.forget(count);
        }
    }

    template <class SoftBits>
    decode_status decode_frame(SoftBits soft_bits, size_t k, uint8_t* bits)
    {
        const size_t steps = k + d_code.sizes.tail;
        const bool has_tail = d_code.mode == frame_mode::terminated;
        d_paths.start(has_tail || d_code.mode == frame_mode::truncated
                          ? std::optional(d_code.start_state)
                          : std::nullopt);
        if (d_code.mode == frame_mode::stream)
            follow(d_paths, soft_bits, k, 0, bits);
        else if (d_code.mode != frame_mode::tail_biting)
            finish(bits, k, run(prepared(soft_bits, steps), steps, bits),
                   has_tail ? d_code.end_state : std::nullopt);
        else if (k < 4 * d_depth)
            search_ring(prepared(soft_bits, k), k, bits);
        else
            go_round_ring(prepared(soft_bits, k), k, bits);
        return {1, has_evidence(soft_bits, d_code.sizes.sent_in(steps))};
    }

    /// Advances, and returns how many bits it has decided on the way.
    size_t run(const int8_t* quantised, size_t steps, uint8_t* bits)
    {
        const size_t part = longest_traceback / 2;
        size_t decided = 0;
        for (size_t done = 0; done < steps; done += part) {
            if (d_paths.steps() >= longest_traceback) {
                d_paths.trace(d_paths.best_state(), part, bits + decided);
                d_paths.forget(part);
                decided += part;
            }
            d_paths.advance(quantised + done * d_code.sizes.outputs, std::min(part, steps - done));
        }
        return decided;
    }

    void finish(uint8_t* bits, size_t k, size_t decided, std::optional<uint32_t> last) const
    {
        d_paths.trace(last.value_or(d_paths.best_state()), k - decided, bits + decided);
    }

    /// On a long ring, a start before the first bit and an end after the last are as good as ML.
    void go_round_ring(const int8_t* quantised, size_t k, uint8_t* bits)
    {
        d_paths.advance(quantised + (k - d_depth) * d_code.sizes.outputs, d_depth);
        d_paths.forget(d_depth);
        const size_t decided = run(quantised, k, bits);
        d_paths.advance(quantised, d_depth);
        finish(bits, k, decided, std::nullopt);
    }

    /// Maximum likelihood. A pass that may start anywhere bounds the metric of the best ring
    /// through each state, so only the states whose bound beats the best ring so far need passes of
    /// their own.
    void search_ring(const int8_t* quantised, size_t k, uint8_t* bits)
    {
        d_paths.advance(quantised, k);
        if (const uint32_t last = d_paths.best_state(); d_paths.trace(last, k, bits) == last)
            return;
        d_bounds.clear();
        for (uint32_t state = 0; state < 1U << d_code.memory; ++state)
            d_bounds.emplace_back(d_paths.metric_of(state), state);
        std::sort(d_bounds.begin(), d_bounds.end(), std::greater<>());
        int64_t best = INT64_MIN;
        for (const auto& [bound, state] : d_bounds) {
            if (bound <= best)
                return;
            d_paths.start(state);
            d_paths.advance(quantised, k);
            if (d_paths.metric_of(state) > best) {
                best = d_paths.metric_of(state);
                d_paths.trace(state, k, bits);
            }
        }
    }

    general_code d_code;
    puncturing d_pattern;
    size_t d_depth;
    quantiser d_quantiser;
    survivor_paths d_paths;
    survivor_paths d_stream;
    std::vector<int8_t> d_sent;
    std::vector<int8_t> d_restored;
    std::vector<std::pair<int64_t, uint32_t>> d_bounds;
};

} // namespace

std::unique_ptr<any_length_decoder> make_general_viterbi(const general_code& code,
                                                         instruction_set set)
{
    check_trellis_size(code.memory + 1, code.generators.size());
    return std::make_unique<general_viterbi>(code, set);
}

} // namespace gr::softfec::conv
