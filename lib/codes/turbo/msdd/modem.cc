// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/msdd/modem.h"

#include "base/reject.h"
#include "codes/turbo/msdd/detector_kernels.h"
#include "codes/turbo/option_names.h"
#include "codes/turbo/settings.h"

#include <map>
#include <optional>

namespace gr::softfec::turbo {
namespace {

option_table<receiver_settings> make_table()
{
    using settings = receiver_settings;
    const std::string estimated = " By default, it is estimated from each frame.";
    option_table<settings> table;
    table.add("window", &settings::window, "How many earlier symbols predict each one.")
        .within(1, max_window);
    for (const option& of_decoder : decoder_table().declared())
        table.add(of_decoder);
    table.add("doppler", &settings::doppler, "The largest Doppler shift." + estimated)
        .within(0, 0.5)
        .in("cycles a symbol")
        .advanced();
    table.add("frequency_offset", &settings::frequency_offset, "That of the carrier." + estimated)
        .within(-0.5, 0.5)
        .in("cycles a symbol")
        .advanced();
    table
        .add("noise_variance", &settings::noise_variance, "That of the complex sample." + estimated)
        .within(0, 1e30)
        .advanced();
    table
        .add("signal_power", &settings::signal_power,
             "The mean power of a sample without the noise." + estimated)
        .within(0, INFINITY)
        .advanced();
    option& mapping =
        table.add({"mapping", option::kind::text,
                   "Whether a bit and its parity share a symbol. By default, as in the code."});
    for (const auto& choice : mapping_names)
        mapping.choices.emplace_back(choice.name);
    return table;
}

const option_table<receiver_settings>& receiver_table()
{
    static const option_table<receiver_settings> table = make_table();
    return table;
}

code with_mapping(const any_code& any, const options& given)
{
    const code& own = *any.as<code>();
    if (!given.has("mapping"))
        return own;
    code_settings settings = own.settings();
    settings.mapping = parse_mapping(given.text("mapping", ""));
    return code(settings);
}

std::unique_ptr<modulator> transmitter_for(const any_code& code, const options& given)
{
    return make_transmitter(with_mapping(code, given));
}

std::unique_ptr<demodulator> receiver_for(const any_code& code, const options& given)
{
    receiver_settings settings = receiver_table().parse(given);
    settings.detector = parse_detector(given.text("rule", ""));
    settings.turbo = parse_settings(given);
    return make_receiver(with_mapping(code, given), settings);
}

} // namespace

void check_ranges(const receiver_settings& settings)
{
    const std::map<std::string, std::optional<float>> numbers{
        {"window", static_cast<float>(settings.window)},
        {"doppler", settings.doppler},
        {"frequency_offset", settings.frequency_offset},
        {"noise_variance", settings.noise_variance}};
    for (const option& one : receiver_table().declared())
        if (const auto number = numbers.find(one.name); number != numbers.end() && number->second)
            require_range(one.name.c_str(), *number->second, one.least, one.most);
}

const own_modem& msdd_modem()
{
    static const own_modem modem{
        "differential QPSK",
        "qpsk",
        rules_with_all(receiver_table().declared(),
                       {"msdd", "msdd-forward", "differential", "coherent"}),
        receiver_table().declared(),
        "coherent",
        transmitter_for,
        receiver_for};
    return modem;
}

} // namespace gr::softfec::turbo
