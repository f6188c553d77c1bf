// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/channel/fading.h>

#include "base/names.h"
#include "base/reject.h"

#include <algorithm>
#include <charconv>
#include <system_error>

namespace gr::softfec {
namespace {

constexpr std::array<named<fading_model>, 6> model_names{{{"awgn", fading_model::none},
                                                          {"rayleigh", fading_model::rayleigh},
                                                          {"rician", fading_model::rician},
                                                          {"nakagami", fading_model::nakagami},
                                                          {"weibull", fading_model::weibull},
                                                          {"jakes", fading_model::jakes}}};

std::vector<std::string_view> parameters_of(fading_model model)
{
    switch (model) {
    case fading_model::rician:
        return {"k", "block", "doppler", "sinusoids"};
    case fading_model::nakagami:
        return {"m", "block", "doppler", "sinusoids"};
    case fading_model::weibull:
        return {"beta", "omega", "block", "doppler", "sinusoids"};
    case fading_model::jakes:
        return {"doppler", "sinusoids", "start"};
    default:
        return {"block", "doppler", "sinusoids"};
    }
}

void assign(fading_settings& settings, std::string_view assignment)
{
    if (settings.model == fading_model::none)
        reject("the awgn channel has no parameters, but got '", assignment, "'");
    const size_t equals = std::min(assignment.find('='), assignment.size());
    const auto choices = parameters_of(settings.model);
    const std::string_view name = choices[find_name(to_string(settings.model) + " parameter",
                                                    assignment.substr(0, equals), choices)];

    const std::string_view text = assignment.substr(std::min(equals + 1, assignment.size()));
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size())
        reject(name, " must be a number, not '", text, "'");
    const auto whole = [&] {
        if (!(value >= 1 && value <= 1e15) || value != std::floor(value))
            reject(name, " must be a whole number from 1 up, not ", text);
        return static_cast<size_t>(value);
    };

    if (name == "k")
        settings.k = value;
    else if (name == "m")
        settings.m = value;
    else if (name == "beta")
        settings.beta = value;
    else if (name == "omega")
        settings.omega = value;
    else if (name == "block")
        settings.block = whole();
    else if (name == "doppler")
        settings.doppler = value;
    else if (name == "sinusoids")
        settings.sinusoids = whole();
    else
        settings.start = value;
}

} // namespace

fading_settings parse_fading(const std::string& spec)
{
    std::string text = spec;
    text.erase(std::remove(text.begin(), text.end(), ' '), text.end());
    fading_settings settings;
    size_t end = text.find(':');
    settings.model = value_named("channel", text.substr(0, end), model_names);
    while (end != std::string::npos) {
        const size_t first = end + 1;
        end = text.find_first_of(",:", first);
        assign(settings, std::string_view(text).substr(first, end - first));
    }
    validate(settings);
    return settings;
}

void validate(const fading_settings& settings)
{
    require_range("k", settings.k, 0.0, 1e6);
    require_range("m", settings.m, 0.5, 1e3);
    require_range("beta", settings.beta, 0.2, 100.0);
    require_range("omega", settings.omega.value_or(1), 0.01, 100.0);
    require_range("block", settings.block, size_t{1}, size_t{1} << 50);
    require_range("doppler, in cycles a sample,", settings.doppler.value_or(0), 0.0, 0.5);
    require_range("sinusoids", settings.sinusoids.value_or(2), 2, 1024);
    require_range("start", settings.start.value_or(0), 0.0, 1e15);
    if (settings.doppler && settings.block > 1)
        reject("fading is either held for a block or correlated by a Doppler shift, not both");
    if (!settings.doppler && (settings.model == fading_model::jakes || settings.sinusoids))
        reject("a sum of sinusoids needs a Doppler shift, as in ", to_string(settings.model),
               ":doppler=0.01");
}

std::string to_string(fading_model model)
{
    return name_of(model, model_names);
}

} // namespace gr::softfec
