// SPDX-License-Identifier: GPL-3.0-or-later
// A channel's text: a fading model or a delay profile, then its parameters.

#include <gnuradio/softfec/channel/channel.h>

#include "base/names.h"
#include "base/reject.h"
#include "channel/delay_profiles.h"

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

/// What the text says, before its seconds and hertz are turned into samples.
struct description {
    std::string name;
    const delay_profile* profile = nullptr;
    fading_settings fading;
    bool has_block = false;
    std::vector<double> delays;
    std::vector<double> delays_s;
    std::vector<double> powers_db;
    std::optional<double> delay_spread;
    std::optional<double> doppler_hz;
    std::optional<double> sample_rate;
};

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
    case fading_model::none:
        return {};
    default:
        return {"block", "doppler", "sinusoids"};
    }
}

std::vector<std::string_view> parameters_of(const description& text)
{
    std::vector<std::string_view> names = parameters_of(text.fading.model);
    if (text.fading.model != fading_model::none)
        names.emplace_back("doppler_hz");
    if (!text.profile)
        names.insert(names.end(), {"delays", "delays_s", "powers_db"});
    else if (!text.profile->unit)
        names.emplace_back("delay_spread");
    names.emplace_back("sample_rate");
    return names;
}

double number_in(std::string_view name, std::string_view text)
{
    double value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size())
        reject(name, " must be a number, not '", text, "'");
    return value;
}

std::vector<double> numbers_in(std::string_view name, std::string_view text)
{
    const std::string what = "each of " + std::string(name) + ", between slashes,";
    std::vector<double> values;
    for (size_t first = 0; first <= text.size();) {
        const size_t end = std::min(text.find('/', first), text.size());
        values.push_back(number_in(what, text.substr(first, end - first)));
        require_range("the number of taps", values.size(), size_t{1}, channel::most_taps);
        first = end + 1;
    }
    return values;
}

void assign(fading_settings& settings, std::string_view name, std::string_view text)
{
    const double value = number_in(name, text);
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

void assign(description& text, std::string_view assignment)
{
    const size_t equals = std::min(assignment.find('='), assignment.size());
    const std::string key = in_lower_case(std::string(assignment.substr(0, equals)));
    const auto choices = parameters_of(text);
    if (text.fading.model == fading_model::none &&
        std::find(choices.begin(), choices.end(), key) == choices.end())
        reject("the awgn channel has no parameters of fading, but got '", assignment, "'");
    const std::string_view name = choices[find_name(text.name + " parameter", key, choices)];
    const std::string_view value = assignment.substr(std::min(equals + 1, assignment.size()));

    text.has_block |= name == "block";
    if (name == "delays")
        text.delays = numbers_in(name, value);
    else if (name == "delays_s")
        text.delays_s = numbers_in(name, value);
    else if (name == "powers_db")
        text.powers_db = numbers_in(name, value);
    else if (name == "delay_spread")
        text.delay_spread = number_in(name, value);
    else if (name == "doppler_hz")
        text.doppler_hz = number_in(name, value);
    else if (name == "sample_rate")
        text.sample_rate = number_in(name, value);
    else
        assign(text.fading, name, value);
}

description named_channel(std::string_view name)
{
    std::vector<std::string_view> choices;
    choices.reserve(model_names.size() + delay_profiles().size());
    for (const auto& model : model_names)
        choices.push_back(model.name);
    for (const delay_profile& profile : delay_profiles())
        choices.push_back(profile.name);
    const size_t place = find_name("channel", name, choices);

    description text;
    text.name = choices[place];
    if (place < model_names.size()) {
        text.fading.model = model_names[place].value;
    } else {
        text.fading.model = fading_model::rayleigh;
        text.profile = &delay_profiles()[place - model_names.size()];
    }
    return text;
}

description read(std::string spec)
{
    spec.erase(std::remove(spec.begin(), spec.end(), ' '), spec.end());
    size_t end = spec.find(':');
    description text = named_channel(std::string_view(spec).substr(0, end));
    while (end != std::string::npos) {
        const size_t first = end + 1;
        end = spec.find_first_of(",:", first);
        assign(text, std::string_view(spec).substr(first, end - first));
    }
    if (text.sample_rate)
        require_positive("sample_rate", *text.sample_rate);
    return text;
}

double sample_rate_for(std::string_view what, const description& text)
{
    if (!text.sample_rate)
        reject(what, " needs the sample rate in hertz, as in sample_rate=20e6");
    return *text.sample_rate;
}

fading_settings fading_of(const description& text)
{
    fading_settings fading = text.fading;
    if (text.doppler_hz) {
        if (fading.doppler)
            reject("give doppler or doppler_hz, not both");
        const double sample_rate = sample_rate_for("doppler_hz", text);
        require_range("doppler_hz", *text.doppler_hz, 0.0, sample_rate / 2);
        fading.doppler = *text.doppler_hz / sample_rate;
    }
    // No radio channel changes wholly from sample to sample, so a profile stands still instead.
    if (text.profile && !text.has_block && !fading.doppler)
        fading.doppler = 0;
    validate(fading);
    return fading;
}

std::vector<double> scaled(std::vector<double> values, double factor)
{
    for (double& value : values)
        value *= factor;
    return values;
}

std::vector<double> delays_in_samples(const description& text)
{
    if (text.profile) {
        const std::optional<double> unit =
            text.profile->unit ? text.profile->unit : text.delay_spread;
        if (!unit)
            reject(text.name, " needs its delay spread in seconds, as in delay_spread=100e-9");
        require_range("delay_spread, in seconds,", *unit, 0.0, 1.0);
        return scaled(text.profile->delays, *unit * sample_rate_for(text.name, text));
    }
    if (text.delays_s.empty())
        return text.delays.empty() ? std::vector<double>{0} : text.delays;
    if (!text.delays.empty())
        reject("give delays or delays_s, not both");
    return scaled(text.delays_s, sample_rate_for("delays_s", text));
}

void add_line_of_sight(double power_db, channel_tap& tap)
{
    tap.fading.model = fading_model::rician;
    tap.fading.k = std::pow(10, (power_db - tap.power_db) / 10);
    tap.fading.direct_shift = line_of_sight_shift;
    tap.power_db += 10 * std::log10(1 + tap.fading.k);
}

} // namespace

std::vector<channel_tap> parse_channel(const std::string& spec)
{
    const description text = read(spec);
    const std::vector<double> delays = delays_in_samples(text);
    std::vector<double> powers_db = text.profile ? text.profile->powers_db : text.powers_db;
    if (powers_db.empty())
        powers_db.resize(delays.size());
    if (powers_db.size() != delays.size())
        reject("there are ", delays.size(), " delays, but ", powers_db.size(), " powers");

    const fading_settings fading = fading_of(text);
    std::vector<channel_tap> taps;
    taps.reserve(delays.size());
    for (size_t i = 0; i < delays.size(); ++i)
        taps.push_back(make_tap(fading, delays[i], powers_db[i]));
    if (text.profile && text.profile->direct_db)
        add_line_of_sight(*text.profile->direct_db, taps.front());
    return taps;
}

fading_settings parse_fading(const std::string& spec)
{
    const description text = read(spec);
    if (text.profile || !text.delays.empty() || !text.delays_s.empty() || !text.powers_db.empty())
        reject("the channel '", spec, "' has echoes, and only flat fading fits here; ",
               "softfec ber --phy and softfec.channel take echoes as the whole channel's text");
    return fading_of(text);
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
    require_range("direct_shift", settings.direct_shift, -1.0, 1.0);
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
