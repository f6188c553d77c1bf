// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/dvbs2/plframe_decoder.h"

#include "base/arithmetic.h"
#include "base/bit_packing.h"
#include "dsp/phase_track.h"

#include <gnuradio/softfec/any_code.h>

#include <cmath>

// Carrier recovery by a list of hypotheses, among which the BCH code decides. It tries the
// frequency of the last frame, and then the likeliest ones around that of the header; after either,
// a phase that wanders. The scatter of the known symbols gives the noise.
//
// Guards: test_no_modcod_loses_a_packet_near_its_threshold, test_the_lowest_rates and
// test_phase_noise_is_followed.

namespace gr::softfec::dvbs2 {
namespace {

/// Derived: a carrier that is exp(-12) = 6e-6 times as likely as the best is not worth a try.
constexpr float hopeless = 12;
/// Tuned: the most steady carriers that are tried.
constexpr size_t most_carriers = 6;

// The prior deviation of the frequency, in cycles a symbol.
/// Tuned: from a header, it is so much above the Cramer-Rao bound.
constexpr double over_bound = 1.3;
/// Derived: the header's grid of 1e-4 adds 1e-4 / sqrt(12), rounded up.
constexpr double from_grid = 4e-5;
/// Tuned: from the frame before.
constexpr double from_last_frame = 3e-6;

/// Derived: a phase error of variance v adds v Es/N0 to the noise. This share costs 0.02 dB.
constexpr float phase_error_share = 0.004F;
/// Tuned: a phase that wanders gets a shorter average, with so many times that error.
constexpr float wandering_error = 3;

// Tuned: few known symbols give a rough Es/N0. The demapper takes it for at least 0.2 dB above the
// threshold, as it is in a frame that decodes, and for at most 25 dB.
constexpr float least_margin = 1.05F;
constexpr float highest_snr = 300;

} // namespace

const plframe_decoder::modcod_tools& plframe_decoder::tools_for(const mode& frame)
{
    if (d_tools.count(frame.modcod) == 0)
        d_tools.emplace(frame.modcod, modcod_tools{phase_likelihood(frame),
                                                   demapper(points_of(frame), demapping::exact)});
    return d_tools.at(frame.modcod);
}

decoder& plframe_decoder::decoder_for(const mode& frame)
{
    auto& kept = d_decoders[code_of(frame)];
    if (!kept)
        kept = make_decoder(any_code(code_of(frame)), "max_iterations=50");
    return *kept;
}

void plframe_decoder::prepare(const sample* symbols, const mode& own,
                              const std::optional<mode>& next, double frequency)
{
    const frame_layout layout(own);
    const size_t length = layout.symbols();
    d_symbols.resize(length + (next ? header_symbols : 0));
    remove_chirp(symbols, d_symbols.size(), {frequency}, d_symbols.data());
    const float gain =
        1 / std::sqrt(static_cast<float>(mean_power(d_symbols.data(), d_symbols.size())));
    for (size_t i = header_symbols; i < length; ++i)
        d_symbols[i] *= std::conj(d_scrambler[i - header_symbols]) * gain;

    d_is_known.assign(d_symbols.size() / interval_symbols, false);
    const auto know = [&](size_t place, sample sent) {
        d_symbols[place] *= std::conj(sent);
        d_is_known[place / interval_symbols] = true;
    };
    const auto know_header = [&](size_t first, const mode& announced) {
        for (const sample sent : header_of(announced))
            know(first++, sent * gain);
    };
    know_header(0, own);
    if (next)
        know_header(length, *next);
    for (size_t symbol = symbols_between_pilots; own.has_pilots && symbol < layout.data_symbols;
         symbol += symbols_between_pilots)
        for (size_t i = 1; i <= pilot_symbols; ++i)
            know(header_symbols + layout.place_of(symbol) - i, pilot);
}

bool plframe_decoder::attempt(const mode& own, const std::vector<float>& phases, result& out)
{
    const frame_layout layout(own);
    d_data.resize(layout.data_symbols);
    sample* data = d_data.data();
    float noise = 1e-4F;
    float known = 0;
    for (size_t interval = 0; interval < d_is_known.size(); ++interval) {
        const sample* symbols = &d_symbols[interval * interval_symbols];
        const sample turn = std::polar(1.0F, -phases[interval]);
        if (!d_is_known[interval]) {
            data = std::transform(symbols, symbols + interval_symbols, data,
                                  [turn](sample x) { return x * turn; });
            continue;
        }
        const sample mean = mean_of(symbols, interval_symbols);
        for (size_t i = 0; i < interval_symbols; ++i)
            noise += std::norm(symbols[i] - mean);
        known += interval_symbols - 1;
    }
    const auto power = static_cast<float>(mean_power(d_data.data(), d_data.size()));
    out.snr = std::max(power * known / noise - 1, 0.05F);
    const float snr = std::clamp(out.snr, least_margin * ideal_snr(own), highest_snr);
    const float gain = std::sqrt((1 + 1 / snr) / power);
    for (sample& symbol : d_data)
        symbol *= gain;

    const size_t width = layout.bits_per_symbol;
    d_by_symbol.resize(width * d_data.size());
    d_soft_bits.resize(d_by_symbol.size());
    tools_for(own).points.demap(d_data.data(), nullptr, d_data.size(), 1 / snr, d_by_symbol.data());
    for (size_t place = 0; place < width; ++place)
        for (size_t i = place, bit = layout.first_bit(place), step = layout.bit_step();
             i < d_by_symbol.size(); i += width, bit += step)
            d_soft_bits[bit] = d_by_symbol[i];

    decoder& code = decoder_for(own);
    d_bits.resize(code.k());
    decode_status status;
    code.decode(d_soft_bits.data(), 1, {d_bits.data(), &status});
    out.iterations = status.iterations;
    if (!status.checks_hold)
        return false;
    out.bytes.resize(code.k() / 8);
    pack_message(d_bits.data(), code.k(), out.bytes.data());
    scramble(out.bytes);
    return true;
}

plframe_decoder::result plframe_decoder::decode(const sample* symbols, const header& own,
                                                const std::optional<mode>& next,
                                                std::optional<double> last_frequency)
{
    const mode& announced = own.announced;
    const double snr = own.fit / std::max<double>(header_symbols - own.fit, 0.1);
    const double from_header =
        over_bound * std::sqrt(6 / (snr * std::pow(header_symbols, 3))) / (2 * pi) + from_grid;
    const float error = std::sqrt(phase_error_share / (1 + ideal_snr(announced)));

    result out{{}, last_frequency.value_or(own.frequency), 0, 0};
    for (const bool trusts_last : {true, false}) {
        if (trusts_last && !last_frequency)
            continue;
        const double centre = trusts_last ? *last_frequency : own.frequency;
        prepare(symbols, announced, next, centre);
        const auto series = tools_for(announced).likelihood.of(d_symbols, d_is_known);
        const auto tried = [&](std::vector<float> phases, float allowed) {
            polish(series, allowed, phases);
            out.frequency = centre + (phases.back() - phases.front()) /
                                         (2 * pi * (d_symbols.size() - interval_symbols));
            return attempt(announced, phases, out);
        };
        const auto carriers = d_search.likeliest(
            series, interval_symbols * (trusts_last ? from_last_frame : from_header),
            trusts_last ? 1 : most_carriers);
        for (const steady_carrier& carrier : carriers)
            if (carrier.log_likelihood > carriers[0].log_likelihood - hopeless &&
                tried(carrier.phases(d_is_known.size()), error))
                return out;
        if (tried(wandering_phases(series, carriers[0].frequency), wandering_error * error))
            return out;
    }
    return out;
}

} // namespace gr::softfec::dvbs2
