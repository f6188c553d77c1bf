// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/decode/decoder_families.h"

#include "codes/ldpc/decode/float_engines.h"
#include "codes/ldpc/decode/float_pass.h"
#include "codes/ldpc/decode/iterative_decoder.h"
#include "codes/shared/soft_bits.h"

namespace gr::softfec::ldpc {
namespace {

struct float_input {
    using value = float;

    float limit;

    float certain() const { return 4 * limit; }

    float convert(const float* soft_bits, size_t count, float* out) const
    {
        std::transform(soft_bits, soft_bits + count, out,
                       [limit = limit](float soft_bit) { return limited(-soft_bit, limit); });
        return 1;
    }
};

} // namespace

std::unique_ptr<decoder> make_float_decoder(const code& code, const decoder_settings& settings)
{
    const bool flips = settings.rule == decoding_rule::wbf ||
                       settings.rule == decoding_rule::iwbf ||
                       settings.rule == decoding_rule::irrwbf;
    const float message_limit =
        flips || is_min_sum(settings.rule) ? min_sum_limit : sum_product_limit;
    // Two checks can outvote the channel.
    return std::make_unique<iterative_decoder<float_input>>(
        code, settings.max_iterations, float_input{1.5F * message_limit},
        (flips ? make_bit_flipping : make_message_passing)(code.matrix(), settings), nullptr);
}

} // namespace gr::softfec::ldpc
