// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ccsds/window_demodulator.h"

#include "base/arithmetic.h"
#include "dsp/symbol_clock.h"
#include "phy/ccsds/carrier_search.h"

// A feed-forward demodulator for BPSK, QPSK and OQPSK. The spectrum gives a coarse carrier, and
// symbol_clock the symbols. Their second or fourth power, which has no modulation left (Viterbi and
// Viterbi), gives the carrier's frequency and drift, and a phase_track its phase. While that track
// stays significant, only the neighbourhood of the last carrier is searched. The phase stays
// ambiguous by a half or a quarter turn; the markers settle that.
//
// Guards: ccsds_demodulator.*, test_it_finds_carrier_clock_and_convention and
// test_every_known_frame_of_a_spacecraft_is_found_and_no_false_one.

namespace gr::softfec::ccsds {
namespace {

/// Tuned: between the usual 0.35 and 0.5, which saves knowing it.
constexpr double roll_off = 0.42;
// Tuned: the matched filter reaches so many symbols to either side.
constexpr int filter_reach = 8;
constexpr int fast_filter_reach = 4;
/// Tuned: the symbols that share a phase.
constexpr size_t interval = 32;
/// Tuned: the significance of a phase_track that counts as a lock, above what noise reaches.
constexpr float sure_lock = 7;
/// Tuned: a lock that falls to this share of the last one may be false, so the search starts again.
constexpr float weakened_lock = 0.7F;
/// Tuned: in a fast signal with such a lock, half of the symbols show the clock well enough.
constexpr float clear_lock = 3 * sure_lock;
/// Tuned: the search around a known carrier, in cycles of its tone over the window.
constexpr int tracking_reach = 4;

/// Viterbi and Viterbi's nonlinearity: four times the angle, weighted by the squared magnitude.
inline sample fourth_power(sample value)
{
    const sample square = value * value;
    return square * square * (-1 / (std::norm(value) + 1e-12F));
}

class psk_demodulator : public window_demodulator
{
public:
    psk_demodulator(const settings& link, size_t window, size_t block)
        : d_link(link), d_samples_per_symbol(link.sample_rate / link.symbol_rate), d_window(window),
          d_block(block), d_order(link.scheme == modulation::bpsk ? 2 : 4),
          d_clock(d_samples_per_symbol, roll_off,
                  link.symbol_rate < fast_symbol_rate ? filter_reach : fast_filter_reach, window,
                  instruction_set::automatic),
          d_bands(d_samples_per_symbol), d_segment(2 * window / tone_segments), d_tone(window)
    {
    }

    size_t margin() const override { return d_clock.margin(); }

    void run(const sample_vector& window, bool is_real, demodulated& out) override
    {
        d_carrier.frequency += d_carrier.drift * d_block;
        float significance = d_significance > sure_lock ? follow(window, out) : 0;
        if (significance < std::max(sure_lock, weakened_lock * d_significance))
            significance = acquire(window, is_real, significance, out);
        d_significance = significance;
        out.carrier = d_carrier.frequency / d_samples_per_symbol;
        out.has_lock = significance > sure_lock;
    }

private:
    bool is_staggered() const { return d_link.scheme == modulation::oqpsk; }
    const sample* baseband() const { return &d_mixed[margin()]; }

    /// Tries the strongest band, and then where a signal is usually put.
    float acquire(const sample_vector& window, bool is_real, float to_beat, demodulated& out)
    {
        const auto [lowest, highest] = carrier_range(d_link, is_real);
        d_bands.measure(window.data(), window.size(), SIZE_MAX);
        const double strongest =
            d_bands.strongest(1, lowest, highest).centre * d_samples_per_symbol;
        const double usual = d_link.offset.value_or(0) / d_link.symbol_rate;
        chirp best = d_carrier;
        for (const double centre : {strongest, usual}) {
            d_carrier = {centre};
            make_tone(window);
            correct(find_tone(d_tone, d_segment));
            if (const float significance = follow(window, d_trial); significance >= to_beat) {
                to_beat = significance;
                best = d_carrier;
                std::swap(out, d_trial);
            }
            // Near zero, real noise looks like BPSK.
            if (to_beat > sure_lock || (is_real && !d_link.offset))
                break;
        }
        d_carrier = best;
        return to_beat;
    }

    void correct(const chirp& of_tone)
    {
        d_carrier.frequency += of_tone.frequency / d_order;
        d_carrier.drift += of_tone.drift / d_order;
    }

    void make_tone(const sample_vector& window)
    {
        d_mixed.resize(window.size());
        remove_chirp(window.data(), window.size(), d_carrier.in_steps_of(1 / d_samples_per_symbol),
                     d_mixed.data());
        if (is_staggered()) {
            // OQPSK's power hides its clock, but its fourth power has the tone at every instant.
            const sample* fine = d_clock.oversample(baseband()).data();
            for (sample& tone : d_tone) {
                tone = fourth_power(fine[0]) + fourth_power(fine[1]) + fourth_power(fine[2]);
                fine += symbol_clock::oversampling;
            }
            return;
        }
        const bool is_clear = d_link.symbol_rate >= fast_symbol_rate && d_significance > clear_lock;
        d_clock.take(baseband(),
                     d_clock.delays(baseband(), symbol_clock::interval / (is_clear ? 2 : 1)), 1);
        const auto first = d_clock.values.begin();
        const auto end = first + static_cast<int>(std::min(d_window, d_clock.values.size()));
        std::fill(d_order == 4
                      ? std::transform(first, end, d_tone.begin(),
                                       [](sample x) { return fourth_power(x); })
                      : std::transform(first, end, d_tone.begin(), [](sample x) { return x * x; }),
                  d_tone.end(), 0);
    }

    /// Demodulates near the carrier that is known. Returns how sure it is of the lock.
    float follow(const sample_vector& window, demodulated& out)
    {
        make_tone(window);
        const chirp error = refine_tone(d_tone, {}, tracking_reach);
        correct(error);
        remove_chirp(d_tone.data(), d_window, error, d_tone.data());
        const phase_track track(integrate_and_dump(d_tone, interval), 1);
        d_turns.clear();
        for (size_t i = 0; i < track.phases.size(); ++i) {
            const double cycles = error.cycles_at((i + 0.5) * interval - d_window / 2.0);
            d_turns.push_back(
                std::polar(1.0F, -static_cast<float>(track.phases[i] + 2 * pi * cycles) / d_order));
        }
        if (is_staggered())
            d_clock.take(baseband(), staggered_delays(), 2);
        write(out);
        return track.significance;
    }

    /// With the carrier gone, I^2 - Q^2 peaks at the symbols of I.
    std::vector<float> staggered_delays()
    {
        const sample* fine = d_clock.oversampled().data();
        sample_vector tones(d_window / symbol_clock::interval);
        for (size_t i = 0; i < d_turns.size(); ++i) {
            std::array<float, symbol_clock::oversampling> sums{};
            for (size_t j = 0; j < interval * sums.size(); ++j) {
                const sample value = *fine++ * d_turns[i];
                sums[j % sums.size()] += (value * value).real();
            }
            tones[i * interval / symbol_clock::interval] += symbol_clock::timing_tone_of(sums);
        }
        return d_clock.delays_from(std::move(tones));
    }

    void write(demodulated& out) const
    {
        const size_t count = d_clock.values.size();
        const bool has_pairs = d_link.scheme == modulation::qpsk;
        out.times = d_clock.times;
        out.soft_symbols.resize(has_pairs ? 2 * count : count);
        for (size_t i = 0; i < count; ++i) {
            const size_t place = is_staggered() ? static_cast<size_t>(out.times[i]) : i;
            const sample value =
                d_clock.values[i] * d_turns[std::min(place, d_window - 1) / interval];
            if (has_pairs) {
                out.soft_symbols[2 * i] = value.real();
                out.soft_symbols[2 * i + 1] = value.imag();
            } else {
                out.soft_symbols[i] = is_staggered() && i % 2 == 1 ? value.imag() : value.real();
            }
        }
    }

    settings d_link;
    double d_samples_per_symbol;
    size_t d_window;
    size_t d_block;
    int d_order; ///< the power that has a tone
    symbol_clock d_clock;
    band_finder d_bands;
    spectrum d_segment;
    chirp d_carrier; ///< in cycles a symbol
    float d_significance = 0;
    sample_vector d_mixed;
    sample_vector d_tone;
    sample_vector d_turns; ///< by interval
    demodulated d_trial;
};

} // namespace

std::unique_ptr<window_demodulator> make_psk_demodulator(const settings& link, size_t window,
                                                         size_t block)
{
    return std::make_unique<psk_demodulator>(link, window, block);
}

} // namespace gr::softfec::ccsds
