// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/sim/scheme.h>

#include "base/arithmetic.h"
#include "base/reject.h"
#include "simd/simd.h"

#include <gnuradio/softfec/any_code.h>
#include <gnuradio/softfec/modem/symbol_demapper.h>

#include <algorithm>
#include <utility>

namespace gr::softfec::sim {
namespace {

using symbol = std::complex<float>;

template <class Demapper>
class coded_modulation : public scheme
{
public:
    coded_modulation(std::shared_ptr<encoder> encoder, std::shared_ptr<decoder> decoder,
                     Demapper demapper)
        : d_encoder(std::move(encoder)), d_decoder(std::move(decoder)), d_mapper(demapper.scheme()),
          d_demapper(std::move(demapper)), d_width(bits_per_symbol(d_mapper.scheme())),
          d_n(d_encoder->n()), d_word(round_up(d_n, d_width))
    {
    }

    size_t message_bits() const override { return d_encoder->k(); }
    size_t symbols() const override { return d_word.size() / d_width; }

    double spectral_efficiency() const override
    {
        return static_cast<double>(message_bits() * d_width) / static_cast<double>(d_n);
    }

    size_t preferred_frames() const override
    {
        constexpr size_t bits_that_stay_in_cache = 8192;
        return std::max(d_decoder->preferred_batch(), divide_up(bits_that_stay_in_cache, d_n));
    }

    void transmit(const uint8_t* messages, size_t frames, symbol* out) override
    {
        for (size_t frame = 0; frame < frames; ++frame) {
            d_encoder->encode(messages + frame * message_bits(), 1, d_word.data());
            // Random filling, as the next frame's bits would be.
            for (size_t i = d_n; i < d_word.size(); ++i)
                d_word[i] = d_word[i - d_n];
            d_mapper.map(d_word.data(), symbols(), out + frame * symbols());
        }
    }

    void receive(const symbol* received, const symbol* gains, float noise_variance, size_t frames,
                 const decoder_output& output) override
    {
        for (size_t frame = 0; frame < frames; ++frame)
            demap(frame, received + frame * symbols(), gains ? gains + frame * symbols() : nullptr,
                  noise_variance);
        d_decoder->decode(d_soft_bits.data(), frames, output);
    }

    /// Only the decoder needs many frames at once; one frame's symbols stay in the nearest cache.
    void exchange(const uint8_t* messages, size_t frames, const channel_step& channel,
                  float noise_variance, const decoder_output& output) override
    {
        d_symbols.resize(symbols());
        for (size_t frame = 0; frame < frames; ++frame) {
            transmit(messages + frame * message_bits(), 1, d_symbols.data());
            demap(frame, d_symbols.data(), channel(d_symbols.data(), symbols()), noise_variance);
        }
        d_decoder->decode(d_soft_bits.data(), frames, output);
    }

private:
    /// Each frame overwrites the filling of the one before.
    void demap(size_t frame, const symbol* received, const symbol* gains, float noise_variance)
    {
        const size_t values = d_decoder->n();
        d_soft_bits.resize(std::max(d_soft_bits.size(), (frame + 1) * values + d_width));
        d_demapper.demap(received, gains, symbols(), noise_variance, &d_soft_bits[frame * values]);
    }

    std::shared_ptr<encoder> d_encoder;
    std::shared_ptr<decoder> d_decoder;
    qam_mapper d_mapper;
    Demapper d_demapper;
    size_t d_width;
    size_t d_n;
    std::vector<uint8_t> d_word;
    aligned_vector<symbol> d_symbols;
    aligned_vector<float> d_soft_bits;
};

} // namespace

std::unique_ptr<scheme> make_coded_modulation(std::shared_ptr<encoder> encoder,
                                              std::shared_ptr<decoder> decoder,
                                              modulation constellation, demapping method)
{
    if (!encoder || !decoder || encoder->k() != decoder->k() || encoder->n() != decoder->n())
        reject("a scheme needs an encoder and a decoder for the same code");
    return std::make_unique<coded_modulation<qam_demapper>>(std::move(encoder), std::move(decoder),
                                                            qam_demapper(constellation, method));
}

std::unique_ptr<scheme> make_symbol_modulation(std::shared_ptr<encoder> encoder,
                                               std::shared_ptr<decoder> decoder,
                                               modulation constellation)
{
    const symbol_demapper demapper(constellation);
    if (!encoder || !decoder || encoder->k() != decoder->k() ||
        encoder->n() * demapper.values_per_symbol() !=
            decoder->n() * bits_per_symbol(constellation))
        reject("the points of ", to_string(constellation), " are not the symbols of this code");
    return std::make_unique<coded_modulation<symbol_demapper>>(std::move(encoder),
                                                               std::move(decoder), demapper);
}

std::unique_ptr<scheme> make_uncoded(size_t bits, modulation constellation, demapping method)
{
    require_range("the frame length", bits, 1, 1 << 24);
    const any_code none("uncoded", "k=" + std::to_string(bits));
    return make_coded_modulation(make_encoder(none), make_decoder(none), constellation, method);
}

} // namespace gr::softfec::sim
