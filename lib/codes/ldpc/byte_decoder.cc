// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/decoder_families.h"

#include "base/arithmetic.h"
#include "base/reject.h"
#include "codes/ldpc/iterative_decoder.h"
#include "codes/ldpc/min_sum.h"
#include "codes/shared/quantiser.h"
#include "codes/shared/soft_bytes.h"

#include <cmath>

namespace gr::softfec::ldpc {
namespace {

/// Byte steps in one unit of log-likelihood ratio.
constexpr float steps_per_llr = 4;
// Two checks can outvote the channel. With messages above a quarter of the range, a few wrong ones
// overturn a saturated posterior, and a frame that is nearly right can fall apart.
constexpr float channel_limit = 48;
constexpr uint8_t magnitude_limit = 31;

/// Scaling every frame to look like one at the code's threshold makes the input's scale irrelevant,
/// and leaves a clean frame the same headroom as a noisy one.
class byte_input
{
public:
    using value = int8_t;

    byte_input(const code& code, const decoder_settings& settings)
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

bool has_summed_circulants(const parity_check_matrix& matrix)
{
    const auto& blocks = matrix.circulants();
    return std::adjacent_find(blocks.begin(), blocks.end(), [](const auto& a, const auto& b) {
               return a.row == b.row && a.column == b.column;
           }) != blocks.end();
}

/// Whether a stream is faster with lanes across the lifting: that shape wastes the lanes beyond the
/// lifting and waits between layers, but it stays in the nearest cache and needs no transposes.
bool lifting_fills_vectors(size_t lifting, size_t width)
{
    const size_t lanes_with_waiting = round_up(lifting, width) + width;
    return 10 * lifting >= 6 * lanes_with_waiting;
}

} // namespace

std::unique_ptr<decoder> make_byte_decoder(const code& code, const decoder_settings& settings)
{
    const parity_check_matrix& matrix = code.matrix();
    const min_sum_correction correction = correction_for(settings);
    const bool summed = has_summed_circulants(matrix);
    if (settings.kernel == kernel_shape::one_codeword && summed)
        reject(code.name(), ": the one-codeword kernel cannot take blocks that sum circulants");

    byte_engine one;
    byte_engine many;
    const bool automatic = settings.kernel == kernel_shape::automatic;
    if (automatic ? matrix.lifting() > 1 && !summed : settings.kernel == kernel_shape::one_codeword)
        one = make_one_codeword_min_sum(matrix, correction, settings.simd);
    if (!one ||
        (automatic && !lifting_fills_vectors(matrix.lifting(), vector_bytes(settings.simd))))
        many = make_many_codeword_min_sum(matrix, correction, settings.simd);
    else
        many.swap(one);
    return std::make_unique<iterative_decoder<byte_input>>(
        code, settings.max_iterations, byte_input(code, settings), std::move(many), std::move(one));
}

} // namespace gr::softfec::ldpc
