// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/decode/settings.h"

namespace gr::softfec::ldpc {
namespace {

constexpr std::array<named<precision>, 3> precision_names{
    {{"auto", precision::automatic}, {"int8", precision::int8}, {"float", precision::float32}}};

constexpr std::array<named<kernel_shape>, 4> kernel_names{
    {{"auto", kernel_shape::automatic},
     {"one-codeword", kernel_shape::one_codeword},
     {"many-codewords", kernel_shape::many_codewords},
     {"interleaved", kernel_shape::interleaved}}};

setting_table<decoder_settings> make_table()
{
    using settings = decoder_settings;
    setting_table<settings> table;
    table.add_number("max_iterations", &settings::max_iterations, 1, 100000,
                     "The most iterations for a frame.");
    table
        .add_choice("schedule", &settings::schedule, schedule_names,
                    "Whether each check passes on its news at once, or all do at the end.")
        .advanced();
    table
        .add_choice("precision", &settings::arithmetic, precision_names,
                    "The arithmetic of the messages.")
        .advanced();
    table.add_number("normalisation", &settings::normalisation, 0.1, 1, "The factor of nms.");
    table.add_number("offset", &settings::offset, 0, 4, "What oms takes from each message.")
        .in("true log-likelihood ratios");
    table.add_number("damping", &settings::damping, 0.01, 1,
                     "The factor on the messages of posterior-feedback.");
    table.add_number("alpha", &settings::alpha, 0, 100,
                     "The weight of a bit's own magnitude in iwbf.");
    table
        .add_choice("kernel", &settings::kernel, kernel_names,
                    "What the lanes of an 8-bit vector hold.")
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
    settings.rule = parse_decoding_rule(given.text("rule", "auto"));
    settings.simd = parse_instruction_set(given.text("simd", "auto"));
    return settings;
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
    return value_named("schedule", name, schedule_names);
}

precision parse_precision(const std::string& name)
{
    return value_named("precision", name, precision_names);
}

kernel_shape parse_kernel_shape(const std::string& name)
{
    return value_named("kernel", name, kernel_names);
}

} // namespace gr::softfec::ldpc
