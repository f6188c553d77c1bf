// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ccsds/window_demodulator.h"

#include "base/arithmetic.h"
#include "dsp/phase_track.h"
#include "dsp/spectrum.h"
#include "dsp/symbol_clock.h"

#include <cmath>

// A limiter-discriminator receiver. The spectrum gives the carrier, and the best of four channel
// filters. The phase step from sample to sample is then a baseband signal, as the audio of an FM
// radio already is. symbol_clock filters and samples it, and a moving mean takes out the carrier's
// offset.
//
// Guards: ccsds_demodulator.*, test_it_finds_carrier_clock_and_convention and
// test_every_known_frame_of_a_spacecraft_is_found_and_no_false_one.

namespace gr::softfec::ccsds {
namespace {

constexpr instruction_set simd = instruction_set::automatic;
/// Tuned: the channel filters, in symbol rates. With these, the deviation need not be known.
constexpr std::array<double, 4> widths{1.2, 2, 3.5, 6};
/// Tuned: the share of the sample rate that a filter may have, so that noise shows beside it.
constexpr double widest_share = 0.8;
/// Tuned: the discriminator runs at up to so many samples a symbol.
constexpr int most_oversampling = 8;
// Tuned: the roll-off of the filter after it, and the reach of both filters.
constexpr double roll_off = 0.5;
constexpr int filter_reach = 6;
/// Derived: more than both filters together reach.
constexpr size_t margin_symbols = 16;
// Tuned: the symbols that share a level, and the intervals on either side that give its mean.
constexpr size_t interval = 32;
constexpr size_t mean_reach = 12;

class fsk_demodulator : public window_demodulator
{
public:
    fsk_demodulator(const settings& link, size_t window)
        : d_link(link), d_samples_per_symbol(link.sample_rate / link.symbol_rate),
          d_step(std::max(d_samples_per_symbol / most_oversampling, 1.0)),
          d_clock(d_samples_per_symbol / d_step, roll_off, filter_reach, window, simd),
          d_bands(d_samples_per_symbol),
          d_audio(static_cast<size_t>(window * d_samples_per_symbol / d_step) +
                  2 * d_clock.margin() + 1)
    {
        for (const double width : widths)
            d_filters.push_back(interpolating_filter::low_pass(
                std::max(d_samples_per_symbol / width, 1.0), filter_reach, simd));
    }

    size_t margin() const override { return margin_symbols * d_samples_per_symbol + 16; }

    void run(const sample_vector& window, bool is_real, demodulated& out) override
    {
        if (is_real)
            filter(window, d_filters.back());
        else
            out.carrier = discriminate(window);
        // The symbols' own mean must not pull the timing.
        subtract(d_audio.data(), mean_of(d_audio.data(), d_audio.size()), d_audio.size(),
                 d_audio.data());
        const sample* audio = &d_audio[d_clock.margin()];
        d_clock.take(audio, d_clock.delays(audio), 1);
        out.times = d_clock.times;
        out.soft_symbols.clear();
        for (const sample& value : d_clock.values)
            out.soft_symbols.push_back(value.real());
        level(out.soft_symbols);
    }

private:
    void filter(const sample_vector& window, const interpolating_filter& low_pass)
    {
        low_pass.apply(window.data(), to_fixed_time(margin() - d_clock.margin() * d_step),
                       to_fixed_time(d_step), d_audio.size(), d_audio.data());
    }

    /// Returns the carrier.
    double discriminate(const sample_vector& window)
    {
        const auto [lowest, highest] = carrier_range(d_link, false);
        d_bands.measure(window.data(), window.size(), SIZE_MAX);
        size_t chosen = 0;
        band_finder::band best = d_bands.strongest(widths[0], lowest, highest);
        for (size_t i = 1; i < widths.size() && widths[i] < widest_share * d_samples_per_symbol;
             ++i)
            if (const auto band = d_bands.strongest(widths[i], lowest, highest);
                band.strength > best.strength) {
                chosen = i;
                best = band;
            }
        d_mixed.resize(window.size());
        remove_chirp(window.data(), window.size(), {best.centre}, d_mixed.data());
        filter(d_mixed, d_filters[chosen]);
        for (size_t i = 0; i + 1 < d_audio.size(); ++i)
            d_audio[i] = std::arg(d_audio[i + 1] * std::conj(d_audio[i]));
        d_audio.back() = 0;
        return best.centre;
    }

    /// A discriminator is loudest where there is no signal, and a carrier offset shifts its output.
    static void level(std::vector<float>& symbols)
    {
        const size_t intervals = symbols.size() / interval;
        std::vector<float> means(intervals);
        std::vector<float> weights(intervals);
        for (size_t j = 0; j < intervals; ++j) {
            const float* first = &symbols[j * interval];
            means[j] = std::accumulate(first, first + interval, 0.0F) / interval;
            weights[j] =
                1 / (std::inner_product(first, first + interval, first, 0.0F) / interval + 1e-6F);
        }
        for (size_t j = 0; j < intervals; ++j) {
            const size_t first = excess(j, mean_reach);
            const size_t end = std::min(j + mean_reach + 1, intervals);
            const float offset =
                std::inner_product(&means[first], means.data() + end, &weights[first], 0.0F) /
                std::accumulate(&weights[first], weights.data() + end, 0.0F);
            float* part = &symbols[j * interval];
            float power = 1e-6F;
            for (size_t i = 0; i < interval; ++i) {
                part[i] -= offset;
                power += part[i] * part[i] / interval;
            }
            for (size_t i = 0; i < interval; ++i)
                part[i] /= std::sqrt(power);
        }
    }

    settings d_link;
    double d_samples_per_symbol;
    double d_step; ///< from the input to the audio
    symbol_clock d_clock;
    band_finder d_bands;
    std::vector<interpolating_filter> d_filters;
    sample_vector d_mixed;
    sample_vector d_audio;
};

} // namespace

std::unique_ptr<window_demodulator> make_fsk_demodulator(const settings& link, size_t window)
{
    return std::make_unique<fsk_demodulator>(link, window);
}

} // namespace gr::softfec::ccsds
