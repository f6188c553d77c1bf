// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/conv/decoder.h>

#include "base/names.h"
#include "base/reject.h"
#include "codes/conv/encoding.h"
#include "codes/conv/frame_decoder.h"
#include "codes/conv/sum_product.h"

#include <algorithm>

namespace gr::softfec::conv {
namespace {

bool is_certain(float soft_bit)
{
    return std::abs(soft_bit) >= 1e30F;
}

bool any_certain(const float* soft_bits, size_t count)
{
    // Four parts at once, so that the vector loop does not wait for its own result.
    const size_t part = count / 4;
    const auto mask = [&](size_t i) { return is_certain(soft_bits[i]) ? ~0U : 0; };
    uint32_t certain = 0;
    for (size_t i = 0; i < part; ++i)
        certain |= (mask(i) | mask(part + i)) | (mask(2 * part + i) | mask(3 * part + i));
    return certain != 0 || std::any_of(soft_bits + 4 * part, soft_bits + count, is_certain);
}

class frame_by_frame : public decoder
{
public:
    frame_by_frame(const code& code, const decoder_settings& settings)
        : d_code(code), d_soft(settings.rule != decoding_rule::viterbi),
          d_decoder(make_frame_decoder(code, settings))
    {
    }

    std::string name() const override { return d_code.name(); }
    size_t k() const override { return d_code.k(); }
    size_t n() const override { return d_code.n(); }
    bool has_soft_output() const override { return d_soft; }

    void decode(const float* soft_bits, size_t frames, const decoder_output& output) override
    {
        for (size_t frame = 0; frame < frames; ++frame) {
            const float* in = soft_bits + frame * n();
            const decode_status status =
                d_decoder->decode(in, k(), output.from_frame(frame, k(), n()));
            if (output.status)
                output.status[frame] = {status.iterations,
                                        status.checks_hold &&
                                            !overrules_certainty(in, output.bits + frame * k())};
        }
    }

    void decode_bytes(const soft_bytes& soft_bits, size_t frames,
                      const decoder_output& output) override
    {
        for (size_t frame = 0; frame < frames; ++frame) {
            const auto status = d_decoder->decode_bytes(soft_bits + frame * n(), k(),
                                                        output.from_frame(frame, k(), n()));
            if (!status)
                return decode_as_floats(*this, soft_bits, frames, output);
            if (output.status)
                output.status[frame] = *status;
        }
    }

private:
    /// Some codeword is always the likeliest, even for saturated input that fits none.
    bool overrules_certainty(const float* soft_bits, const uint8_t* message)
    {
        if (!any_certain(soft_bits, n()))
            return false;
        d_word.resize(n());
        encode(d_code, message, k(), d_code.memory(), d_word.data());
        return !std::equal(d_word.begin(), d_word.end(), soft_bits,
                           [&](uint8_t bit, float soft_bit) {
                               return !is_certain(soft_bit) || (soft_bit > 0) == (bit != 0);
                           });
    }

    std::vector<uint8_t> d_word;
    code d_code;
    bool d_soft;
    std::unique_ptr<frame_decoder> d_decoder;
};

} // namespace

std::unique_ptr<frame_decoder> make_frame_decoder(const code& code,
                                                  const decoder_settings& settings)
{
    require_range("max_iterations", settings.max_iterations, 1, 100000);
    require_range("scale", settings.scale, 0.0F, 1.0F);
    if (settings.rule == decoding_rule::sum_product)
        return make_sum_product(code, plan_for(code, settings), settings.max_iterations,
                                settings.simd);
    if (settings.method != sum_product_method::automatic || !settings.checks.empty())
        reject("a method and checks belong to the sum-product decoder");
    if (settings.rule == decoding_rule::viterbi)
        return make_viterbi(code, settings.simd);
    return make_bcjr(code, settings.rule == decoding_rule::bcjr, settings.simd);
}

std::unique_ptr<decoder> make_decoder(const code& code, const decoder_settings& settings)
{
    return std::make_unique<frame_by_frame>(code, settings);
}

decoding_rule parse_decoding_rule(const std::string& name)
{
    constexpr std::array<named<decoding_rule>, 5> names{
        {{"auto", decoding_rule::viterbi},
         {"viterbi", decoding_rule::viterbi},
         {"bcjr", decoding_rule::bcjr},
         {"max-log", decoding_rule::max_log},
         {"sum-product", decoding_rule::sum_product}}};
    return value_named("convolutional decoder", name, names);
}

sum_product_method parse_method(const std::string& name)
{
    constexpr std::array<named<sum_product_method>, 5> names{
        {{"auto", sum_product_method::automatic},
         {"fixed", sum_product_method::fixed},
         {"single-punctured", sum_product_method::single_punctured},
         {"switching", sum_product_method::switching},
         {"ensemble", sum_product_method::ensemble}}};
    return value_named("sum-product method", name, names);
}

} // namespace gr::softfec::conv
