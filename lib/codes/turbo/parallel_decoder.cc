// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/parallel_code.h"

#include "codes/shared/information_scaler.h"
#include "codes/shared/soft_bits.h"
#include "codes/turbo/codeword_estimator.h"
#include "codes/turbo/settings.h"
#include "codes/turbo/window_frames.h"

#include <type_traits>
#include <utility>

// The turbo decoder of the standards' codes. The soft bits are scaled to LLRs and quantised to
// bytes. The trellis is cut into windows that run side by side in the lanes of a vector, and the
// two log-MAP decoders (window_kernel.h) exchange extrinsic values through the interleaver. A frame
// stops when its CRC holds or, without one, when both decoders are sure of the same bits. The rule
// "bcjr" runs in floats, as one window.
//
// Guards: test_the_default_is_within_0_15_decibels_of_log_map and
// test_the_crc_stops_the_turbo_decoder_sooner.

namespace gr::softfec::turbo {
namespace {

// Tuned: shorter windows cost decibels, and so do those with few parity bits.
constexpr size_t least_window = 128;
constexpr size_t least_parity_in_window = 48;
/// Tuned: what both decoders must say of every bit before a frame counts as decoded.
constexpr float sure_llr = 4;
// Tuned: a frame's own check costs a pass over the bits, so it waits until the decoders say this
// much of all but one bit in so many.
constexpr float agreed_llr = 1;
constexpr size_t bits_for_a_doubt = 16;

template <class Value>
class parallel_decoder : public decoder
{
public:
    using frames = window_frames<Value>;
    using limits = window_limits<Value>;
    static constexpr bool is_exact = std::is_same_v<Value, float>;
    static constexpr float llr_per_step = 1.0F / limits::steps_per_llr;

    parallel_decoder(const parallel_code& code, const options& settings, instruction_set set,
                     window_kernel<Value> kernel, message_check check)
        : d_name(code.name), d_k(code.k()), d_n(code.n()),
          d_max_iterations(parse_settings(settings).max_iterations),
          d_stop_early(parse_settings(settings).stop_early), d_check(std::move(check)),
          d_scaler(d_k, d_n, information_scaler::threshold::near, set),
          d_frames(code, windows_for(code), kernel, set), d_received(d_n),
          d_gains(preferred_batch()), d_doubts(preferred_batch()), d_estimator(code)
    {
    }

    std::string name() const override { return d_name; }
    size_t k() const override { return d_k; }
    size_t n() const override { return d_n; }
    bool has_soft_output() const override { return true; }
    size_t preferred_batch() const final { return d_frames.most_frames(); }

    void decode(const float* soft_bits, size_t count, const decoder_output& output) override
    {
        decode_frames(soft_bits, count, output);
    }

    void decode_bytes(const soft_bytes& soft_bits, size_t count,
                      const decoder_output& output) override
    {
        if constexpr (is_exact)
            decode_as_floats(*this, soft_bits, count, output);
        else
            decode_frames(soft_bits, count, output);
    }

private:
    static size_t windows_for(const parallel_code& code)
    {
        size_t windows = 1;
        while (!is_exact && windows < frames::most_windows &&
               2 * windows * least_window <= code.steps() &&
               2 * windows * least_parity_in_window <= code.n() - code.k())
            windows *= 2;
        return windows;
    }

    /// Returns the gain. The channel's share waits in `soft_codeword`, if that is wanted.
    template <class SoftBits>
    float load(size_t frame, const SoftBits& soft_bits, float* soft_codeword)
    {
        float gain = 1;
        if constexpr (is_exact)
            std::transform(soft_bits, soft_bits + d_n, d_received.begin(),
                           [](float x) { return limited(x, limits::channel); });
        else
            gain = d_scaler.quantise(soft_bits, limits::steps_per_llr, limits::channel,
                                     d_received.data());
        d_frames.load(frame, d_received.data());
        if (soft_codeword)
            std::transform(d_received.begin(), d_received.end(), soft_codeword,
                           [](Value value) { return llr_per_step * value; });
        return gain;
    }

    template <class SoftBits>
    void decode_frames(const SoftBits& soft_bits, size_t total, const decoder_output& output)
    {
        for (size_t first = 0; first < total; first += preferred_batch()) {
            const size_t count = std::min(preferred_batch(), total - first);
            for (size_t frame = 0; frame < count; ++frame)
                d_gains[frame] = load(frame, soft_bits + (first + frame) * d_n,
                                      output.from_frame(first + frame, d_k, d_n).soft_codeword);
            d_frames.start(count);
            uint64_t busy = ~uint64_t{0} >> (64 - count);
            for (int iteration = 1; busy != 0; ++iteration) {
                // In this order, an iteration ends with the message in its own order.
                d_frames.half_iteration(1);
                d_frames.half_iteration(0);
                if (!d_stop_early && iteration < d_max_iterations)
                    continue;
                d_frames.count_doubts(
                    static_cast<Value>((d_check ? agreed_llr : sure_llr) * limits::steps_per_llr),
                    d_doubts.data());
                for (size_t frame = 0; frame < count; ++frame)
                    if ((busy >> frame & 1) != 0 &&
                        retire(frame, iteration, output.from_frame(first + frame, d_k, d_n)))
                        busy &= ~(uint64_t{1} << frame);
            }
        }
    }

    /// Writes the frame out if it is finished.
    bool retire(size_t frame, int iteration, const decoder_output& output)
    {
        const bool last = iteration == d_max_iterations;
        if (!last && d_doubts[frame] > (d_check ? d_k / bits_for_a_doubt : 0))
            return false;
        const Value* posteriors = d_frames.posteriors(frame);
        std::transform(posteriors, posteriors + d_k, output.bits,
                       [](Value posterior) { return posterior > 0; });
        // Silence gives zeros, which pass every linear check.
        const bool is_sure = d_doubts[frame] == 0;
        const bool holds =
            d_check ? d_check(output.bits) && (is_sure || std::memchr(output.bits, 1, d_k))
                    : is_sure;
        if (!holds && !last)
            return false;
        if (output.soft_bits)
            std::transform(posteriors, posteriors + d_k, output.soft_bits,
                           soft_bit_converter(-d_gains[frame]));
        if (output.soft_codeword)
            write_codeword(frame, output.soft_codeword);
        if (output.status)
            *output.status = {iteration, holds};
        return true;
    }

    void write_codeword(size_t frame, float* soft_codeword)
    {
        d_estimator.estimate(
            {d_frames.inputs(0, frame, llr_per_step), d_frames.inputs(1, frame, llr_per_step)},
            soft_codeword);
        std::transform(soft_codeword, soft_codeword + d_n, soft_codeword,
                       soft_bit_converter(-d_gains[frame] * llr_per_step));
    }

    std::string d_name;
    size_t d_k;
    size_t d_n;
    int d_max_iterations;
    bool d_stop_early;
    message_check d_check;
    information_scaler d_scaler;
    frames d_frames;
    std::vector<Value> d_received;
    std::vector<float> d_gains;
    std::vector<size_t> d_doubts;
    codeword_estimator d_estimator;
};

} // namespace

std::unique_ptr<decoder> make_decoder(const parallel_code& code, const options& settings,
                                      message_check check)
{
    const instruction_set set = parse_instruction_set(settings.text("simd", "auto"));
    const window_kernels kernels = window_kernels_for(set);
    const std::string rule = settings.text("rule", "auto");
    if (rule == "bcjr")
        return std::make_unique<parallel_decoder<float>>(code, settings, set, kernels.exact,
                                                         std::move(check));
    return std::make_unique<parallel_decoder<int8_t>>(
        code, settings, set, rule == "max-log" ? kernels.max_log : kernels.corrected,
        std::move(check));
}

} // namespace gr::softfec::turbo
