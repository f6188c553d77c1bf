// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/decode/decoder_families.h"

#include "base/arithmetic.h"
#include "codes/ldpc/accumulator_form.h"
#include "codes/ldpc/decode/byte_engines.h"
#include "codes/ldpc/decode/iterative_decoder.h"
#include "codes/ldpc/decode/two_rule_decoder.h"
#include "codes/shared/information_scaler.h"
#include "codes/shared/quantiser.h"
#include "codes/shared/soft_bytes.h"

#include <cmath>

namespace gr::softfec::ldpc {
namespace {

/// For min-sum: byte steps in one unit of log-likelihood ratio.
constexpr float steps_per_llr = 4;
// Two checks can outvote the channel. With messages above a quarter of the range, a few wrong ones
// overturn a saturated posterior, and a frame that is nearly right can fall apart.
constexpr float channel_limit = 48;
constexpr uint8_t magnitude_limit = 31;

/// Scaling every frame to look like one at the code's threshold makes the input's scale irrelevant,
/// and leaves a clean frame the same headroom as a noisy one.
class min_sum_input
{
public:
    using value = int8_t;

    min_sum_input(const code& code, const decoder_settings& settings)
        : d_quantiser(settings.simd), d_true_llrs(settings.rule == decoding_rule::oms),
          d_fraction(doubtful_share(code.k(), code.n()))
    {
    }

    static int8_t certain() { return 127; }

    template <class SoftBits>
    float convert(const SoftBits& soft_bits, size_t count, int8_t* out) const
    {
        constexpr float level = threshold_quantile * steps_per_llr;
        const auto gain = d_true_llrs && std::is_same_v<SoftBits, const float*>
                              ? steps_per_llr
                              : d_quantiser.gain_for(soft_bits, count, d_fraction, level);
        // A frame of infinities holds hard decisions, which need room to be overturned.
        d_quantiser.quantise(soft_bits, count, -gain.value_or(1), gain ? channel_limit : level,
                             out);
        return gain.value_or(1);
    }

private:
    quantiser d_quantiser;
    bool d_true_llrs;
    float d_fraction;
};

bool has_summed_circulants(const parity_check_matrix& matrix)
{
    const auto& blocks = matrix.circulants();
    return std::adjacent_find(blocks.begin(), blocks.end(), [](const auto& a, const auto& b) {
               return a.row == b.row && a.column == b.column;
           }) != blocks.end();
}

/// Those of degree one.
size_t single_block_columns(const parity_check_matrix& matrix)
{
    const std::vector<uint32_t> degrees = block_column_degrees(matrix);
    return std::count(degrees.begin(), degrees.end(), 1);
}

/// Box-plus is far more sensitive to the scale.
class box_plus_input
{
public:
    using value = int8_t;

    box_plus_input(const code& code, const decoder_settings& settings)
        : d_scaler(code.k(), code.n(), threshold_of(code), settings.simd)
    {
    }

    static int8_t certain() { return 127; }

    template <class SoftBits>
    float convert(const SoftBits& soft_bits, size_t /*count*/, int8_t* out) const
    {
        constexpr float limit = 63;
        return d_scaler.quantise(soft_bits, -box_plus_rule::steps_per_llr, limit, out);
    }

private:
    /// Codes like 5G's, in which most checks have a bit of their own, come nearest.
    static information_scaler::threshold threshold_of(const code& code)
    {
        const size_t single = single_block_columns(code.matrix()) * code.matrix().lifting();
        return 5 * single > 2 * code.matrix().rows() ? information_scaler::threshold::near
                                                     : information_scaler::threshold::far;
    }

    information_scaler d_scaler;
};

/// Min-sum takes its scale from one quantile, and its corrections assume that magnitudes spread
/// smoothly about it. Few levels, clipping, erasures and deep fades all show as heaps.
class smoothness_test : public input_test
{
public:
    smoothness_test(const code& code, const decoder_settings& settings)
        : d_input(code, settings), d_doubtful(doubtful_share(code.k(), code.n())),
          d_scaled(code.n())
    {
    }

    bool suits(const float* soft_bits) override { return is_smooth(soft_bits); }
    bool suits(const soft_bytes& soft_bits) override { return is_smooth(soft_bits); }

private:
    template <class SoftBits>
    bool is_smooth(const SoftBits& soft_bits)
    {
        d_input.convert(soft_bits, d_scaled.size(), d_scaled.data());
        std::array<uint32_t, static_cast<size_t>(channel_limit) + 1> counts{};
        // Some hundred values tell, and a step of five meets every bit of a symbol up to 256-QAM.
        const size_t step = d_scaled.size() > 1800 ? 5 : 1;
        size_t seen = 0;
        for (size_t i = 0; i < d_scaled.size(); i += step, ++seen)
            ++counts[std::abs(d_scaled[i])];
        // Each limit is about twice the most that Gaussian noise gives with the Wi-Fi codes.
        const auto share = [&](uint32_t count) { return 1.0F * count / seen; };
        return share(*std::max_element(counts.begin(), counts.end() - 1)) < 0.12F &&
               share(counts[0] + counts[1]) < 0.45F * d_doubtful && share(counts.back()) < 0.5F;
    }

    min_sum_input d_input;
    float d_doubtful;
    std::vector<int8_t> d_scaled;
};

/// Min-sum keeps up with sum-product on codes like Wi-Fi's, and is faster.
bool needs_box_plus(const code& code)
{
    constexpr size_t longest_for_min_sum = 2400;
    return code.n() > longest_for_min_sum || 2 * code.k() < code.n() ||
           !code.punctured_columns().empty() || single_block_columns(code.matrix()) != 0 ||
           has_summed_circulants(code.matrix());
}

uint8_t in_steps(float llr)
{
    return static_cast<uint8_t>(std::lround(llr * steps_per_llr));
}

min_sum_correction correction_for(const decoder_settings& settings)
{
    min_sum_correction correction;
    correction.magnitude_limit = magnitude_limit;
    switch (settings.rule) {
    case decoding_rule::automatic:
        // Sum-product takes ln(1 + exp(-gap)) off the least magnitude for the second least. The
        // offset for the least edge was found by simulation.
        correction.offset = in_steps(0.25F);
        for (size_t gap = 0; gap < correction.offset_by_gap.size(); ++gap)
            correction.offset_by_gap[gap] =
                in_steps(std::log1p(std::exp(-static_cast<float>(gap) / steps_per_llr)));
        break;
    case decoding_rule::nms:
        correction.factor = std::lround(settings.normalisation * min_sum_correction::unit_factor);
        break;
    case decoding_rule::oms:
        correction.offset = in_steps(settings.offset);
        correction.offset_by_gap.fill(correction.offset);
        break;
    default:
        break;
    }
    return correction;
}

/// Lanes across the lifting stay in the nearest cache and need no transposes, but those beyond the
/// lifting are wasted, and each layer waits for about a vector.
float share_of_lanes_used(size_t lifting, size_t width)
{
    return static_cast<float>(lifting) / static_cast<float>(round_up(lifting, width) + width);
}

/// The number that uses the lanes best, of those whose values about fit the nearest cache.
size_t frames_to_interleave(const parity_check_matrix& matrix, size_t width)
{
    constexpr size_t most_bytes = 52000;
    size_t best = 2;
    for (size_t frames = 3; frames <= most_interleaved; ++frames)
        if (const size_t lifting = frames * matrix.lifting();
            matrix.circulants().size() * (2 * round_up(lifting, width) + width) <= most_bytes &&
            share_of_lanes_used(lifting, width) >
                share_of_lanes_used(best * matrix.lifting(), width))
            best = frames;
    return best;
}

struct engine_pair {
    byte_engine many_frames;
    byte_engine few_frames{};
};

engine_pair engines_for(const parity_check_matrix& matrix, const check_rule& rule,
                        const decoder_settings& settings)
{
    const auto one = [&](const layered_matrix& layers) {
        return make_one_codeword_engine(layers, rule, settings.simd);
    };
    const auto many = [&] { return make_many_codeword_engine(matrix, rule, settings.simd); };
    if (settings.kernel == kernel_shape::many_codewords)
        return {many()};
    if (const auto form = find_accumulator_form(matrix))
        return {in_matrix_order(one(*form), matrix, settings.simd)};
    if (settings.kernel == kernel_shape::one_codeword)
        return {one({matrix})};
    // Here the shapes differ in their results, so neither the call nor the processor may choose.
    if (matrix.lifting() == 1 || has_summed_circulants(matrix))
        return {matrix.lifting() >= 2 * widest_vector_bytes ? one({matrix}) : many()};
    const size_t width = vector_bytes(settings.simd);
    const bool is_asked_for = settings.kernel == kernel_shape::interleaved;
    if (is_asked_for ? width == 1 : share_of_lanes_used(matrix.lifting(), width) >= 0.6F)
        return {one({matrix})};
    if (const size_t frames = frames_to_interleave(matrix, width);
        is_asked_for || (width == widest_vector_bytes &&
                         share_of_lanes_used(frames * matrix.lifting(), width) >= 0.7F))
        return {make_interleaved_engine(matrix, frames, rule, settings.simd), one({matrix})};
    return {many(), one({matrix})};
}

template <class Input>
std::unique_ptr<decoder> decoder_with(const code& code, const check_rule& rule,
                                      const decoder_settings& settings)
{
    engine_pair engines = engines_for(code.matrix(), rule, settings);
    return std::make_unique<iterative_decoder<Input>>(
        code, settings.max_iterations, Input(code, settings), std::move(engines.many_frames),
        std::move(engines.few_frames));
}

} // namespace

std::unique_ptr<decoder> make_byte_decoder(const code& code, const decoder_settings& settings)
{
    const auto box_plus = [code, settings] {
        return decoder_with<box_plus_input>(code, box_plus_rule{}, settings);
    };
    const bool is_automatic = settings.rule == decoding_rule::automatic;
    if (settings.rule == decoding_rule::box_plus || (is_automatic && needs_box_plus(code)))
        return box_plus();
    auto min_sum = decoder_with<min_sum_input>(code, correction_for(settings), settings);
    if (!is_automatic)
        return min_sum;
    return make_two_rule_decoder(std::move(min_sum), box_plus,
                                 std::make_unique<smoothness_test>(code, settings));
}

} // namespace gr::softfec::ldpc
