// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/sim/msdd_scheme.h>

#include <algorithm>

namespace gr::softfec::sim {
namespace {

using symbol = std::complex<float>;

class msdd_link : public scheme
{
public:
    msdd_link(const turbo::code& code, const turbo::receiver_settings& settings,
              bool told_the_noise)
        : d_code(code), d_settings(settings),
          d_coherent(settings.detector == turbo::detector_kind::coherent),
          d_told(told_the_noise || d_coherent), d_transmitter(turbo::make_transmitter(code))
    {
        make_receiver(1);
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
        if (d_told && d_settings.noise_variance != noise_variance)
            make_receiver(noise_variance);
        if (d_coherent && gains) {
            d_matched.resize(frames * symbols());
            std::transform(received, received + d_matched.size(), gains, d_matched.begin(),
                           [](symbol value, symbol gain) { return value * std::conj(gain); });
            received = d_matched.data();
        }
        d_receiver->decode(received, frames, output);
    }

private:
    void make_receiver(float noise_variance)
    {
        if (d_told) {
            d_settings.noise_variance = noise_variance;
            d_settings.signal_power = 1;
        }
        d_receiver = turbo::make_receiver(d_code, d_settings);
    }

    turbo::code d_code;
    turbo::receiver_settings d_settings;
    bool d_coherent;
    bool d_told;
    std::unique_ptr<modulator> d_transmitter;
    std::unique_ptr<demodulator> d_receiver;
    std::vector<symbol> d_matched;
};

} // namespace

std::unique_ptr<scheme> make_msdd_link(const turbo::code& code,
                                       const turbo::receiver_settings& settings,
                                       bool told_the_noise)
{
    return std::make_unique<msdd_link>(code, settings, told_the_noise);
}

} // namespace gr::softfec::sim
