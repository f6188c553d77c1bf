// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/conv/settings.h"

namespace gr::softfec::conv {
namespace {

constexpr std::array<named<sum_product_method>, 5> method_names{
    {{"auto", sum_product_method::automatic},
     {"fixed", sum_product_method::fixed},
     {"single-punctured", sum_product_method::single_punctured},
     {"switching", sum_product_method::switching},
     {"ensemble", sum_product_method::ensemble}}};

void read_checks(const options& given, decoder_settings& settings)
{
    for (const auto& check : given.octal_groups("checks")) {
        if (check.size() != 2)
            reject("checks are octal pairs such as 321/267+1067/1405, not ",
                   given.text("checks", ""));
        settings.checks.push_back({check[0], check[1]});
    }
}

setting_table<decoder_settings> make_table()
{
    using settings = decoder_settings;
    setting_table<settings> table;
    table.add_choice("method", &settings::method, method_names, "Which checks sum-product uses.");
    table.add_number("max_iterations", &settings::max_iterations, 1, 100000,
                     "The most iterations of sum-product for a frame.");
    table
        .add({"checks", option::kind::text,
              "Pairs of polynomials in place of the method's own; as text, octal, such as "
              "321/267+1067/1405."},
             read_checks)
        .advanced();
    table
        .add_number("scale", &settings::scale, 0, 1,
                    "The factor on the messages of checks; 0 for the method's own.")
        .advanced();
    table
        .add("keep_messages", &settings::keep_messages,
             "Whether each check keeps its messages from turn to turn.")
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
    return value_named("sum-product method", name, method_names);
}

} // namespace gr::softfec::conv
