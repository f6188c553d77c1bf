// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/turbo/msdd.h>

#include "codes/turbo/interleavers.h"
#include "codes/turbo/msdd/gray_qpsk.h"

namespace gr::softfec::turbo {
namespace {

class transmitter : public modulator
{
public:
    explicit transmitter(const code& code)
        : d_encoder(make_encoder(code)), d_layout(code), d_word(code.n())
    {
    }

    std::string name() const override { return d_encoder->name(); }
    size_t k() const override { return d_encoder->k(); }
    size_t n() const override { return d_word.size() / 2 + 1; }

    void encode(const uint8_t* messages, size_t frames, std::complex<float>* symbols) override
    {
        for (size_t frame = 0; frame < frames; ++frame) {
            d_encoder->encode(messages + frame * k(), 1, d_word.data());
            size_t phase = 0;
            *symbols++ = phasors[phase];
            for (size_t time = 0; time < d_layout.data_of.size(); ++time) {
                phase += gray[2 * d_word[2 * d_layout.data_of[time]] +
                              d_word[2 * d_layout.parity_of[time] + 1]];
                *symbols++ = phasors[phase % 4];
            }
        }
    }

private:
    std::unique_ptr<encoder> d_encoder;
    symbol_layout d_layout;
    std::vector<uint8_t> d_word;
};

} // namespace

std::unique_ptr<modulator> make_transmitter(const code& code)
{
    return std::make_unique<transmitter>(code);
}

} // namespace gr::softfec::turbo
