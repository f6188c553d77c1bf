// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/shared/soft_bits.h"
#include "dsp/levels.h"
#include "dsp/pulse_shaper.h"
#include "dsp/sliding_window.h"
#include "phy/ccsds/option_finder.h"
#include "phy/ccsds/randomiser_check.h"
#include "phy/ccsds/window_demodulator.h"

namespace gr::softfec::ccsds {
namespace {

/// The shortest window, in symbols. Its multiples divide into the segments and the intervals of the
/// demodulators.
constexpr size_t least_window = 1280;

/// Tuned: Doppler asks for short windows, and a weak carrier tone for long ones: that of a code
/// below rate 2/5, or of a fourth power. Guards: test_it_finds_carrier_clock_and_convention and
/// test_block_codes_with_their_own_markers.
size_t window_for(const settings& link, const format& form)
{
    const bool is_weak = form.block && 5 * form.block->k() < 2 * form.block->n();
    if (is_weak || link.symbol_rate >= fast_symbol_rate)
        return (is_weak ? 16 : 8) * least_window;
    if (link.scheme == modulation::qpsk || link.scheme == modulation::oqpsk)
        return 4 * least_window;
    // From 1200 symbols a second on, it lasts for about a second at most.
    return (link.symbol_rate < 3000 ? 1 : link.symbol_rate < 6000 ? 2 : 4) * least_window;
}

/// Turns a window's soft symbols, by the steps that its modulation leaves open, to fit those that
/// the window before found at the same place.
void continue_from(const std::vector<float>& before, modulation scheme, float* symbols,
                   size_t count)
{
    std::array<float, 2> along{};
    float across = 0;
    for (size_t i = 0; i + 1 < std::min(before.size(), count); i += 2) {
        along[0] += before[i] * symbols[i];
        along[1] += before[i + 1] * symbols[i + 1];
        across += before[i + 1] * symbols[i] - before[i] * symbols[i + 1];
    }
    if (scheme != modulation::oqpsk)
        along.fill(along[0] + along[1]);
    const bool turns = scheme == modulation::qpsk && std::abs(across) > std::abs(along[0]);
    const float even = std::copysign(1.0F, turns ? -across : along[0]);
    const float odd = std::copysign(1.0F, turns ? across : along[1]);
    for (size_t i = 0; i + 1 < count; i += 2) {
        const float first = symbols[i];
        const float second = symbols[i + 1];
        symbols[i] = even * (turns ? second : first);
        symbols[i + 1] = odd * (turns ? first : second);
    }
}

} // namespace

class receiver::stages
{
public:
    explicit stages(const settings& link) : d_link(link), d_form(link), d_randomiser_check(d_form)
    {
        require_positive("the sample rate", link.sample_rate);
        require_range("threads", link.threads, 1, worker_pool::max_threads);
        start_stream();
        if (link.scheme == modulation::none)
            return;
        if (d_form.marker.empty())
            reject("only soft symbols can do without a marker: samples have no first symbol");
        const double samples_per_symbol =
            checked_samples_per_symbol(link.sample_rate, link.symbol_rate, 1.4);
        require_range("the offset", link.offset.value_or(0), -link.sample_rate / 2,
                      link.sample_rate / 2);
        const size_t window = window_for(link, d_form);
        const size_t overlap = window / (link.symbol_rate < fast_symbol_rate ? 10 : 20);
        const size_t block = window - 2 * overlap;
        d_demodulator = link.scheme == modulation::fsk ? make_fsk_demodulator(link, window)
                                                       : make_psk_demodulator(link, window, block);
        d_windows.emplace(samples_per_symbol, block, overlap, d_demodulator->margin(),
                          instruction_set::automatic, link.threads);
        d_window.resize(d_windows->samples());
    }

    std::vector<frame> push(const sample* samples, size_t count)
    {
        counters["samples"] += count;
        if (d_windows) {
            d_windows->push(samples, count, measure(), use());
        } else {
            constexpr size_t slice = 16384;
            for (size_t first = 0; first < count; first += slice) {
                std::vector<float>& symbols = d_found[0].soft_symbols;
                symbols.resize(std::min(slice, count - first));
                for (size_t i = 0; i < symbols.size(); ++i)
                    symbols[i] = limited(samples[first + i].real(), most_usable);
                deframe(symbols.data(), symbols.size());
            }
        }
        return std::exchange(d_frames, {});
    }

    std::vector<frame> flush()
    {
        if (d_windows)
            d_windows->flush(measure(), use());
        const size_t known = d_frames.size();
        d_deframer->finish(d_frames);
        locate_from(known);
        if (d_finder && counters["frames"] == 0)
            d_finder->finish();
        retire_finder();
        start_stream();
        return std::exchange(d_frames, {});
    }

    std::map<std::string, options> hints() const
    {
        std::map<std::string, options> found;
        const std::optional<options>& fitting =
            d_finder && d_finder->fitting() ? d_finder->fitting() : d_fitting;
        if (fitting && counters.at("frames") == 0)
            found["decodes"] = *fitting;
        if (d_other_markers > counters.at("preambles"))
            found["shows_markers"].set("differential", d_link.differential ? "false" : "true");
        if (d_randomiser_check.suspects_other_choice())
            found["fits_headers"].set("randomiser", d_link.randomiser == 0 ? "255" : "0");
        return found;
    }

    counter_map counters{{"samples", 0},    {"preambles", 0}, {"frames", 0},        {"bad_fcs", 0},
                         {"bad_header", 0}, {"truncated", 0}, {"locked_samples", 0}};

private:
    size_t per_time() const { return d_link.scheme == modulation::qpsk ? 2 : 1; }

    void retire_finder()
    {
        if (d_finder) {
            d_fitting = d_finder->fitting() ? d_finder->fitting() : d_fitting;
            d_other_markers += d_finder->markers_with_other_precoding();
        }
        d_finder.reset();
    }

    void start_stream()
    {
        d_deframer.emplace(d_form, d_link, counters);
        if (counters["frames"] == 0)
            d_finder.emplace(d_link, d_form);
        d_first_symbol = d_symbols;
        d_overlap.clear();
    }

    std::function<void(const sample*, size_t)> measure()
    {
        return [this](const sample* window, size_t slot) {
            const bool is_real = normalise(window, d_window.size(), d_window.data()).is_real;
            d_demodulator->run(d_window, is_real, d_found[slot]);
        };
    }

    std::function<void(size_t)> use()
    {
        return [this](size_t slot) { join(d_found[slot]); };
    }

    void join(demodulated& found)
    {
        const auto [first, end] =
            d_windows->claim(found.times, d_link.scheme == modulation::oqpsk ? 2 : 1);
        float* symbols = &found.soft_symbols[first * per_time()];
        const size_t count = (end - first) * per_time();
        const size_t spare = (found.times.size() - end) / 4 * 2 * per_time();
        if (d_link.scheme != modulation::fsk)
            continue_from(d_overlap, d_link.scheme, symbols, count + spare);
        d_overlap.assign(symbols + count, symbols + count + spare);
        if (found.has_lock)
            counters["locked_samples"] += (end - first) * d_link.sample_rate / d_link.symbol_rate /
                                          (d_link.scheme == modulation::oqpsk ? 2 : 1);
        d_carriers.emplace_back(d_symbols + count, found.carrier * d_link.sample_rate);
        if (d_carriers.size() > 1024)
            d_carriers.pop_front();
        deframe(symbols, count);
    }

    void deframe(const float* symbols, size_t count)
    {
        const size_t known = d_frames.size();
        d_symbols += count;
        d_deframer->push(symbols, count, d_frames);
        locate_from(known);
        if (d_finder && (counters["frames"] > 0 || d_finder->is_finished()))
            retire_finder();
        if (d_finder)
            d_finder->push(symbols, count);
    }

    /// From soft symbols to samples.
    void locate_from(size_t index)
    {
        for (; index < d_frames.size(); ++index) {
            frame& found = d_frames[index];
            d_randomiser_check.see(found.data);
            const uint64_t first = found.sample += d_first_symbol;
            found.sample_rate = d_link.sample_rate;
            if (!d_windows)
                continue;
            found.sample = d_windows->sample_at(static_cast<int64_t>(first / per_time()));
            found.samples =
                d_windows->sample_at(static_cast<int64_t>((first + found.samples) / per_time())) -
                found.sample;
            for (auto block = d_carriers.rbegin();
                 block != d_carriers.rend() && block->first > first + 256; ++block)
                found.cfo_hz = block->second;
        }
    }

    settings d_link;
    format d_form;
    randomiser_check d_randomiser_check;
    std::unique_ptr<window_demodulator> d_demodulator;
    std::optional<sliding_window> d_windows;
    std::optional<deframer> d_deframer;
    std::optional<option_finder> d_finder;
    std::optional<options> d_fitting;
    uint64_t d_other_markers = 0;
    sample_vector d_window;
    std::array<demodulated, 2> d_found;
    std::vector<float> d_overlap;
    uint64_t d_symbols = 0;
    uint64_t d_first_symbol = 0;                        ///< of this stream
    std::deque<std::pair<uint64_t, double>> d_carriers; ///< by the end of their block
    std::vector<frame> d_frames;
};

receiver::receiver(const settings& link) : d_stages(std::make_unique<stages>(link)) {}
receiver::~receiver() = default;

std::vector<frame> receiver::push(const sample* samples, size_t count)
{
    return d_stages->push(samples, count);
}

std::vector<frame> receiver::flush()
{
    return d_stages->flush();
}

std::map<std::string, uint64_t> receiver::counters() const
{
    return d_stages->counters;
}

std::map<std::string, options> receiver::hints() const
{
    return d_stages->hints();
}

} // namespace gr::softfec::ccsds
