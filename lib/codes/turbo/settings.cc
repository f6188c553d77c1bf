// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/settings.h"

namespace gr::softfec::turbo {
namespace {

setting_table<decoder_settings> make_table()
{
    using settings = decoder_settings;
    setting_table<settings> table;
    table.add_number("max_iterations", &settings::max_iterations, 1, 1000,
                     "The most iterations for a frame.");
    table
        .add("stop_early", &settings::stop_early,
             "Whether a frame stops as soon as the decoder is sure of it.")
        .advanced();
    return table;
}

} // namespace

const setting_table<decoder_settings>& decoder_table()
{
    static const setting_table<decoder_settings> table = make_table();
    return table;
}

decoder_settings parse_settings(const options& given)
{
    decoder_settings settings = decoder_table().parse(given);
    settings.simd = parse_instruction_set(given.text("simd", "auto"));
    return settings;
}

} // namespace gr::softfec::turbo
