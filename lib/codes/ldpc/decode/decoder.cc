// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/ldpc/decoder.h>

#include "base/reject.h"
#include "codes/ldpc/decode/decoder_families.h"
#include "codes/ldpc/decode/settings.h"

#include <utility>

namespace gr::softfec::ldpc {

std::unique_ptr<decoder> make_decoder(const code& code, const decoder_settings& settings)
{
    decoder_table().check(settings);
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

} // namespace gr::softfec::ldpc
