// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/dvbs2/symbol_stream.h"

#include "base/arithmetic.h"
#include "dsp/levels.h"
#include "dsp/phase_track.h"
#include "dsp/pulse_shaper.h"

// Each of a run of overlapping windows is levelled, tuned by its spectrum (band_finder), and
// sampled by Oerder and Meyr's method (symbol_clock). The tuning is then put back into the symbols,
// so their phase runs on from one window into the next.
//
// Guard: test_no_modcod_loses_a_packet_near_its_threshold.

namespace gr::softfec::dvbs2 {
namespace {

// Tuned: a window's own symbols, and those on either side. The timing tone of a small roll-off is
// weak, and needs so many.
constexpr size_t block = 32768;
constexpr size_t overlap = 4096;
/// Tuned: between the standard's 0.2, 0.25 and 0.35, which saves knowing it.
constexpr double roll_off = 0.27;
/// Tuned: the matched filter reaches so many symbols to either side.
constexpr int filter_reach = 8;
// Tuned: the range of the search for the band, in symbol rates, and the spectra that it averages.
constexpr double widest_offset = 0.3;
constexpr size_t most_spectra = 256;

double samples_per_symbol_of(const signal& link)
{
    const double ratio = checked_samples_per_symbol(link.sample_rate, link.symbol_rate, 1.4);
    require_range("the samples in a symbol", ratio, 1.4, 256.0);
    require_range("the offset", link.offset, -link.sample_rate / 2, link.sample_rate / 2);
    return ratio;
}

} // namespace

symbol_stream::symbol_stream(const signal& link)
    : d_link(link), d_samples_per_symbol(samples_per_symbol_of(link)),
      d_clock(d_samples_per_symbol, roll_off, filter_reach, block + 2 * overlap,
              instruction_set::automatic),
      d_windows(d_samples_per_symbol, block, overlap, d_clock.margin(), instruction_set::automatic,
                link.threads),
      d_bands(d_samples_per_symbol), d_window(d_windows.samples()),
      d_symbols(instruction_set::automatic)
{
}

void symbol_stream::push(const sample* samples, size_t count, const std::function<void()>& use)
{
    d_windows.push(
        samples, count,
        [this](const sample* window, size_t slot) { measure(window, d_measured[slot]); },
        [&](size_t slot) {
            add_symbols(d_measured[slot]);
            use();
        });
}

void symbol_stream::flush(const std::function<void()>& use)
{
    d_windows.flush(
        [this](const sample* window, size_t slot) { measure(window, d_measured[slot]); },
        [&](size_t slot) {
            add_symbols(d_measured[slot]);
            use();
        });
}

void symbol_stream::measure(const sample* window, measured& out)
{
    out.gain = normalise(window, d_window.size(), d_window.data()).gain;
    const double centre = d_link.offset / d_link.sample_rate;
    const double reach = widest_offset / d_samples_per_symbol;
    d_bands.measure(d_window.data(), d_window.size(), most_spectra);
    out.carrier = d_bands.strongest(1, centre - reach, centre + reach).centre;
    remove_chirp(d_window.data(), d_window.size(), {out.carrier}, d_window.data());
    const sample* baseband = &d_window[d_clock.margin()];
    d_clock.take(baseband, d_clock.delays(baseband), 1);
    out.values.swap(d_clock.values);
    out.times.swap(d_clock.times);
}

void symbol_stream::add_symbols(measured& found)
{
    auto& [values, times, gain, carrier] = found;
    // A frame may span two blocks, so the gain changes only where it is far out.
    if (gain > 0 && !(d_gain > gain / 1000 && d_gain < gain * 1000))
        d_gain = gain;
    const double centre = d_link.offset / d_link.sample_rate;

    // What the mixer took out goes back in, less the offset that was given.
    const auto [first, end] = d_windows.claim(times, 1);
    const double per_symbol = carrier * d_samples_per_symbol;
    const double at_start =
        carrier * (d_clock.margin() - d_window.size() / 2.0) - centre * d_windows.start();
    std::array<sample, symbol_clock::interval> ramp;
    for (size_t i = first; i < end;) {
        const size_t count = std::min(ramp.size() - i % ramp.size(), end - i);
        const double rest = per_symbol - centre * d_samples_per_symbol;
        const double step = (times[i + count] - times[i]) / count;
        phase_ramp(count, 2 * pi * std::remainder(at_start + rest * times[i], 1),
                   2 * pi * rest * step, ramp.data());
        for (size_t j = 0; j < count; ++j)
            values[i++] *= ramp[j] * (gain > 0 ? d_gain / gain : 0);
    }
    d_symbols.append(&values[first], end - first);
    d_frequencies.emplace_back(d_symbols.end(), per_symbol - centre * d_samples_per_symbol);
}

void symbol_stream::forget_before(int64_t position)
{
    d_symbols.forget_before(position);
    while (d_frequencies.size() > 1 && d_frequencies.front().first < position)
        d_frequencies.pop_front();
}

double symbol_stream::frequency_at(int64_t position) const
{
    for (const auto& [block_end, frequency] : d_frequencies)
        if (position < block_end)
            return frequency;
    return 0;
}

} // namespace gr::softfec::dvbs2
