// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/ldpc/decoder.h>

#include "base/names.h"
#include "base/reject.h"
#include "codes/ldpc/decode/decoder_families.h"

#include <utility>

namespace gr::softfec::ldpc {

std::unique_ptr<decoder> make_decoder(const code& code, const decoder_settings& settings)
{
    require_range("max_iterations", settings.max_iterations, 1, 100000);
    require_range("normalisation", settings.normalisation, 0.1F, 1.0F);
    require_range("offset", settings.offset, 0.0F, 4.0F);
    require_range("damping", settings.damping, 0.01F, 1.0F);
    require_range("alpha", settings.alpha, 0.0F, 100.0F);
    auto skipping = make_row_skipping_decoder(code, settings);
    return skipping ? std::move(skipping) : make_whole_decoder(code, settings);
}

std::unique_ptr<decoder> make_whole_decoder(const code& code, const decoder_settings& settings)
{
    const bool fits_bytes = settings.schedule == update_schedule::layered &&
                            (settings.rule == decoding_rule::automatic ||
                             settings.rule == decoding_rule::box_plus || is_min_sum(settings.rule));
    if (settings.arithmetic == precision::int8 && !fits_bytes)
        reject("8-bit precision serves only the layered schedule with auto, box-plus, min-sum, nms "
               "or oms");
    return fits_bytes && settings.arithmetic != precision::float32
               ? make_byte_decoder(code, settings)
               : make_float_decoder(code, settings);
}

decoding_rule parse_decoding_rule(const std::string& name)
{
    constexpr std::array<named<decoding_rule>, 10> names{
        {{"auto", decoding_rule::automatic},
         {"sum-product", decoding_rule::sum_product},
         {"box-plus", decoding_rule::box_plus},
         {"min-sum", decoding_rule::min_sum},
         {"nms", decoding_rule::nms},
         {"oms", decoding_rule::oms},
         {"posterior-feedback", decoding_rule::posterior_feedback},
         {"wbf", decoding_rule::wbf},
         {"iwbf", decoding_rule::iwbf},
         {"irrwbf", decoding_rule::irrwbf}}};
    return value_named("LDPC decoding rule", name, names);
}

update_schedule parse_schedule(const std::string& name)
{
    constexpr std::array<named<update_schedule>, 2> names{
        {{"layered", update_schedule::layered}, {"flooding", update_schedule::flooding}}};
    return value_named("schedule", name, names);
}

precision parse_precision(const std::string& name)
{
    constexpr std::array<named<precision>, 3> names{
        {{"auto", precision::automatic}, {"int8", precision::int8}, {"float", precision::float32}}};
    return value_named("precision", name, names);
}

kernel_shape parse_kernel_shape(const std::string& name)
{
    constexpr std::array<named<kernel_shape>, 4> names{
        {{"auto", kernel_shape::automatic},
         {"one-codeword", kernel_shape::one_codeword},
         {"many-codewords", kernel_shape::many_codewords},
         {"interleaved", kernel_shape::interleaved}}};
    return value_named("kernel", name, names);
}

} // namespace gr::softfec::ldpc
