// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/ldpc/decoder.h>

#include "common/names.h"
#include "common/reject.h"
#include "ldpc/byte_decoder.h"

namespace gr::softfec::ldpc {

std::unique_ptr<decoder> make_decoder(const code& code, const decoder_settings& settings)
{
    require_range("max_iterations", settings.max_iterations, 1, 100000);
    require_range("normalisation", settings.normalisation, 0.1F, 1.0F);
    require_range("offset", settings.offset, 0.0F, 4.0F);
    return make_byte_decoder(code, settings);
}

decoding_rule parse_decoding_rule(const std::string& name)
{
    constexpr std::array<named<decoding_rule>, 4> names{{{"auto", decoding_rule::automatic},
                                                         {"min-sum", decoding_rule::min_sum},
                                                         {"nms", decoding_rule::nms},
                                                         {"oms", decoding_rule::oms}}};
    return value_named("LDPC decoding rule", name, names);
}

kernel_shape parse_kernel_shape(const std::string& name)
{
    constexpr std::array<named<kernel_shape>, 3> names{
        {{"auto", kernel_shape::automatic},
         {"one-codeword", kernel_shape::one_codeword},
         {"many-codewords", kernel_shape::many_codewords}}};
    return value_named("kernel", name, names);
}

} // namespace gr::softfec::ldpc
