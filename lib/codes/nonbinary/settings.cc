// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/nonbinary/settings.h"

#include "codes/ldpc/decode/settings.h"

namespace gr::softfec::nonbinary {
namespace {

constexpr std::array<named<input_kind>, 2> input_names{
    {{"bits", input_kind::bits}, {"symbols", input_kind::symbols}}};

setting_table<decoder_settings> make_table()
{
    using settings = decoder_settings;
    setting_table<settings> table;
    table.add_number("max_iterations", &settings::max_iterations, 1, 100000,
                     "The most iterations for a frame.");
    table
        .add_choice("schedule", &settings::schedule, ldpc::schedule_names,
                    "Whether each check passes on its news at once, or all do at the end.")
        .advanced();
    table.add_choice("input", &settings::input, input_names,
                     "Soft bits, or the likelihoods that symbol_demapper gives.");
    table.add_number("osd_order", &settings::osd_order, 0, 4,
                     "The order of ordered-statistics decoding after a failure; 0 for none.");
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

input_kind parse_input_kind(const std::string& name)
{
    return value_named("kind of input", name, input_names);
}

} // namespace gr::softfec::nonbinary
