// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/modem_scheme.h"

#include "base/reject.h"
#include "codes/own_modem.h"

#include <gnuradio/softfec/sim/msdd_scheme.h>

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>

namespace gr::softfec::sim {
namespace {

using symbol = std::complex<float>;

/// A receiver that is told the noise variance is also told that the signal has unit power.
using receiver_maker =
    std::function<std::unique_ptr<demodulator>(std::optional<float> noise_variance)>;

class modem_link : public scheme
{
public:
    modem_link(std::unique_ptr<modulator> transmitter, receiver_maker make_receiver, bool coherent,
               bool told_the_noise)
        : d_coherent(coherent),
          d_told_noise(told_the_noise || coherent ? std::optional(1.0F) : std::nullopt),
          d_transmitter(std::move(transmitter)), d_make_receiver(std::move(make_receiver)),
          d_receiver(d_make_receiver(d_told_noise))
    {
    }

    size_t message_bits() const override { return d_transmitter->k(); }
    size_t symbols() const override { return d_transmitter->n(); }
    double spectral_efficiency() const override
    {
        return static_cast<double>(message_bits()) / static_cast<double>(symbols());
    }

    void transmit(const uint8_t* messages, size_t frames, symbol* out) override
    {
        d_transmitter->encode(messages, frames, out);
    }

    void receive(const symbol* received, const symbol* gains, float noise_variance, size_t frames,
                 const decoder_output& output) override
    {
        if (d_told_noise && d_told_noise != noise_variance) {
            d_told_noise = noise_variance;
            d_receiver = d_make_receiver(d_told_noise);
        }
        if (d_coherent && gains) {
            d_matched.resize(frames * symbols());
            std::transform(received, received + d_matched.size(), gains, d_matched.begin(),
                           [](symbol value, symbol gain) { return value * std::conj(gain); });
            received = d_matched.data();
        }
        d_receiver->decode(received, frames, output);
    }

private:
    bool d_coherent;
    std::optional<float> d_told_noise;
    std::unique_ptr<modulator> d_transmitter;
    receiver_maker d_make_receiver;
    std::unique_ptr<demodulator> d_receiver;
    std::vector<symbol> d_matched;
};

/// Adds a fact of the channel, if the modem has a setting for it that is not given.
void tell(const own_modem& modem, const std::string& key, double value, options& settings)
{
    if (!settings.has(key) && std::any_of(modem.settings.begin(), modem.settings.end(),
                                          [&](const option& one) { return one.name == key; }))
        settings.set(key, text_of(value));
}

} // namespace

const option& known_channel_setting()
{
    static const option known{
        "known", option::kind::flag,
        "In a simulation, whether the receiver is told the channel's statistics.", "false"};
    return known;
}

std::unique_ptr<scheme> make_modem_link(const any_code& code, const std::string& constellation,
                                        const fading_settings& channel, const options& settings)
{
    const own_modem& modem = modem_of(code);
    const std::string& known = known_channel_setting().name;
    const bool is_known = settings.flag(known, false);
    options own = checked_modem_settings(code, settings.without(known));
    const std::string rule = own.text("rule", "");
    if (constellation != modem.constellation)
        reject(rule, " works on ", modem.signal, ", not ", constellation);
    if (is_known) {
        tell(modem, "doppler", channel.doppler.value_or(0), own);
        tell(modem, "frequency_offset", 0, own);
    }
    const auto make_receiver = [code, own](std::optional<float> noise_variance) {
        options told = own;
        if (noise_variance) {
            tell(modem_of(code), "noise_variance", *noise_variance, told);
            tell(modem_of(code), "signal_power", 1, told);
        }
        return make_demodulator(code, told);
    };
    return std::make_unique<modem_link>(make_modulator(code, own), make_receiver,
                                        rule == modem.coherent_receiver, is_known);
}

std::unique_ptr<scheme> make_msdd_link(const turbo::code& code,
                                       const turbo::receiver_settings& settings,
                                       bool told_the_noise)
{
    const auto make_receiver = [code, settings](std::optional<float> noise_variance) {
        turbo::receiver_settings told = settings;
        if (noise_variance) {
            told.noise_variance = noise_variance;
            told.signal_power = 1;
        }
        return turbo::make_receiver(code, told);
    };
    return std::make_unique<modem_link>(turbo::make_transmitter(code), make_receiver,
                                        settings.detector == turbo::detector_kind::coherent,
                                        told_the_noise);
}

} // namespace gr::softfec::sim
