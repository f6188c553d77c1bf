// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ccsds/demodulator.h"

#include "base/arithmetic.h"
#include "dsp/symbol_clock.h"
#include "phy/ccsds/carrier_search.h"

namespace gr::softfec::ccsds {
namespace {

constexpr double roll_off = 0.42; // between the usual ones
constexpr size_t cell = 16;       // symbols that share a phase
constexpr float sure_lock = 7;

class psk_demodulator : public demodulator
{
public:
    psk_demodulator(const settings& link, size_t window, size_t block)
        : d_link(link), d_samples_per_symbol(link.sample_rate / link.symbol_rate), d_window(window),
          d_block(block), d_order(link.scheme == modulation::qpsk ? 4 : 2),
          d_clock(d_samples_per_symbol, roll_off, 6, window, instruction_set::automatic),
          d_bands(d_samples_per_symbol), d_segment(2 * window / line_segments),
          d_lines(link.scheme == modulation::oqpsk ? 2 : 1, sample_vector(window))
    {
    }

    size_t margin() const override { return d_clock.margin(); }

    void run(const sample_vector& window, bool is_real, demodulated& out) override
    {
        d_carrier.frequency += d_carrier.drift * d_block;
        float significance = d_significance > sure_lock ? follow(window, out) : 0;
        // A weaker lock than before may be a false one.
        if (significance < std::max(sure_lock, 0.7F * d_significance))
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
            make_lines(window);
            correct(find_line(d_lines, d_segment));
            if (const float significance = follow(window, d_trial); significance >= to_beat) {
                to_beat = significance;
                best = d_carrier;
                std::swap(out, d_trial);
            }
            if (to_beat > sure_lock && !is_real) // real samples may also be BPSK at baseband
                break;
        }
        d_carrier = best;
        return to_beat;
    }

    void correct(const chirp& of_line)
    {
        d_carrier.frequency += of_line.frequency / d_order;
        d_carrier.drift += of_line.drift / d_order;
    }

    void make_lines(const sample_vector& window)
    {
        d_mixed.resize(window.size());
        remove_chirp(window.data(), window.size(), d_carrier.in_steps_of(1 / d_samples_per_symbol),
                     d_mixed.data());
        if (is_staggered())
            return make_staggered_lines();
        d_clock.take(baseband(), d_clock.delays(baseband()), 1);
        const size_t count = std::min(d_window, d_clock.values.size());
        const sample* values = d_clock.values.data();
        sample* line = d_lines[0].data();
        for (size_t i = 0; i < count; ++i)
            line[i] = values[i] * values[i];
        // The fourth power's angle, with the weight of the second: that is close to the best.
        for (size_t i = 0; i < (d_order == 4 ? count : 0); ++i)
            line[i] *= line[i] * (-1 / (std::norm(values[i]) + 1e-12F));
        std::fill(line + count, line + d_window, 0);
    }

    /// The square of OQPSK has two lines, a symbol rate to either side of twice the carrier. Their
    /// phases are twice the carrier's, less and plus that of the delay.
    void make_staggered_lines()
    {
        const sample* fine = d_clock.oversampled(baseband()).data();
        for (size_t i = 0; i < d_window; ++i, fine += symbol_clock::oversampling) {
            const sample second = fine[1] * fine[1];
            const sample third = fine[2] * fine[2];
            const sample even = fine[0] * fine[0] - (second + third) / 2.0F;
            const sample odd = (third - second) * sample(0, 0.8660254F);
            d_lines[0][i] = even + odd;
            d_lines[1][i] = even - odd;
        }
    }

    /// Demodulates near the carrier that is known. Returns how sure it is of the lock.
    float follow(const sample_vector& window, demodulated& out)
    {
        make_lines(window);
        const chirp error = refine_line(d_lines, {}, 4);
        correct(error);
        line_windows cells;
        for (sample_vector& line : d_lines) {
            remove_chirp(line.data(), d_window, error, line.data());
            cells.push_back(cell_sums(line, cell));
        }
        const std::vector<float> delays = is_staggered() ? join_lines(cells) : std::vector<float>();
        const phase_track track(cells[0], 2);
        d_turns.clear();
        for (size_t i = 0; i < track.phases.size(); ++i) {
            const double cycles = error.cycles_at((i + 0.5) * cell - d_window / 2.0) +
                                  (is_staggered() ? delays[i * cell / symbol_clock::cell] : 0);
            d_turns.push_back(
                std::polar(1.0F, -static_cast<float>(track.phases[i] + 2 * pi * cycles) / d_order));
        }
        if (is_staggered())
            d_clock.take(baseband(), delays, 2);
        write(out);
        return track.significance;
    }

    /// Finds the delays, and adds the second line to the first.
    std::vector<float> join_lines(line_windows& cells)
    {
        const phase_track first(cells[0], 8);
        sample_vector apart(cells[1].size());
        for (size_t i = 0; i < apart.size(); ++i)
            apart[i] = std::conj(cells[1][i]) * std::polar(1.0F, first.phases[i]);
        std::vector<float> delays =
            d_clock.delays_from(cell_sums(apart, symbol_clock::cell / cell), 2);
        for (size_t i = 0; i < apart.size(); ++i)
            cells[0][i] +=
                cells[1][i] * std::polar(1.0F, static_cast<float>(-4 * pi) *
                                                   delays[i * cell / symbol_clock::cell]);
        return delays;
    }

    void write(demodulated& out) const
    {
        const size_t count = d_clock.values.size();
        out.times = d_clock.times;
        out.soft_symbols.resize(d_order == 4 ? 2 * count : count);
        for (size_t i = 0; i < count; ++i) {
            const size_t place = is_staggered() ? static_cast<size_t>(out.times[i]) : i;
            const sample value = d_clock.values[i] * d_turns[std::min(place, d_window - 1) / cell];
            if (d_order == 4) {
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
    int d_order; ///< the power that has a line
    symbol_clock d_clock;
    band_finder d_bands;
    spectrum d_segment;
    chirp d_carrier; ///< in cycles a symbol
    float d_significance = 0;
    sample_vector d_mixed;
    line_windows d_lines;
    sample_vector d_turns; ///< by cell
    demodulated d_trial;
};

} // namespace

std::unique_ptr<demodulator> make_psk_demodulator(const settings& link, size_t window, size_t block)
{
    return std::make_unique<psk_demodulator>(link, window, block);
}

} // namespace gr::softfec::ccsds
