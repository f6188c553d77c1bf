// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/sim/scheme.h>

#include "base/arithmetic.h"
#include "base/names.h"
#include "base/reject.h"
#include "sim/points.h"
#include "simd/simd.h"

#include <gnuradio/softfec/modem/symbol_demapper.h>

#include <algorithm>
#include <utility>

namespace gr::softfec::sim {
namespace {

using symbol = std::complex<float>;

size_t width_of(const qam_mapper& points)
{
    return bits_per_symbol(points.scheme());
}

size_t width_of(const mapper& points)
{
    return points.bits_per_symbol();
}

template <class Mapper, class Demapper>
class coded_modulation : public scheme
{
public:
    /// The order is that of a bit_mapping.
    coded_modulation(std::shared_ptr<encoder> encoder, std::shared_ptr<decoder> decoder,
                     Mapper mapper, Demapper demapper, std::vector<uint32_t> order = {})
        : d_encoder(std::move(encoder)), d_decoder(std::move(decoder)), d_mapper(std::move(mapper)),
          d_demapper(std::move(demapper)), d_width(width_of(d_mapper)), d_n(d_encoder->n()),
          d_word(round_up(d_n, d_width)), d_order(std::move(order)), d_labels(d_order.size()),
          d_soft_labels(d_order.size())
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
            std::transform(d_order.begin(), d_order.end(), d_labels.begin(),
                           [word = d_word.data()](uint32_t place) { return word[place]; });
            d_mapper.map((d_order.empty() ? d_word : d_labels).data(), symbols(),
                         out + frame * symbols());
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
        float* soft_bits = &d_soft_bits[frame * values];
        d_demapper.demap(received, gains, symbols(), noise_variance,
                         d_order.empty() ? soft_bits : d_soft_labels.data());
        for (size_t i = 0; i < d_order.size(); ++i)
            soft_bits[d_order[i]] = d_soft_labels[i];
    }

    std::shared_ptr<encoder> d_encoder;
    std::shared_ptr<decoder> d_decoder;
    Mapper d_mapper;
    Demapper d_demapper;
    size_t d_width;
    size_t d_n;
    std::vector<uint8_t> d_word;
    std::vector<uint32_t> d_order;
    std::vector<uint8_t> d_labels;
    aligned_vector<float> d_soft_labels;
    aligned_vector<symbol> d_symbols;
    aligned_vector<float> d_soft_bits;
};

} // namespace

std::unique_ptr<scheme> make_coded_modulation(const any_code& code,
                                              const std::string& constellation, demapping method,
                                              const options& settings)
{
    const bit_mapping mapping = mapping_of(code, constellation);
    const auto other_form = mapping.code ? mapping.code : code.definition().in_frames();
    const any_code sent = other_form ? any_code(code.family(), other_form) : code;
    std::shared_ptr<encoder> sender = make_encoder(sent);
    std::shared_ptr<decoder> receiver = make_decoder(sent, settings);
    const mapper points(points_of(mapping));
    const bool takes_symbols = in_lower_case(settings.text("input", "")) == "symbols";
    if (const size_t bits = code.definition().symbol_bits();
        takes_symbols && bits != points.bits_per_symbol())
        reject("input=symbols needs a constellation of ", size_t{1} << bits, " points, not ",
               constellation);

    // 802.11's points have a faster mapper, and demappers that work on each axis.
    if (const auto square = square_form(mapping))
        return takes_symbols ? make_symbol_modulation(sender, receiver, *square)
                             : make_coded_modulation(sender, receiver, *square, method);
    if (takes_symbols)
        return std::make_unique<coded_modulation<mapper, point_likelihoods>>(
            sender, receiver, points, point_likelihoods(points));
    return std::make_unique<coded_modulation<mapper, demapper>>(
        sender, receiver, points, demapper(points.points(), method), mapping.order);
}

std::unique_ptr<scheme> make_coded_modulation(std::shared_ptr<encoder> encoder,
                                              std::shared_ptr<decoder> decoder,
                                              modulation constellation, demapping method)
{
    if (!encoder || !decoder || encoder->k() != decoder->k() || encoder->n() != decoder->n())
        reject("a scheme needs an encoder and a decoder for the same code");
    return std::make_unique<coded_modulation<qam_mapper, qam_demapper>>(
        std::move(encoder), std::move(decoder), qam_mapper(constellation),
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
    return std::make_unique<coded_modulation<qam_mapper, symbol_demapper>>(
        std::move(encoder), std::move(decoder), qam_mapper(constellation), demapper);
}

std::unique_ptr<scheme> make_uncoded(size_t bits, modulation constellation, demapping method)
{
    require_range("the frame length", bits, 1, 1 << 24);
    const any_code none("uncoded", "k=" + std::to_string(bits));
    return make_coded_modulation(make_encoder(none), make_decoder(none), constellation, method);
}

} // namespace gr::softfec::sim
