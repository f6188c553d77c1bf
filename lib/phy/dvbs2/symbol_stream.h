// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/sliding_window.h"
#include "dsp/spectrum.h"
#include "dsp/symbol_clock.h"

#include <gnuradio/softfec/dvbs2.h>

namespace gr::softfec::dvbs2 {

/// From samples to symbols, by their number. The spectrum tunes the matched filter, but the symbols
/// keep their whole carrier, so that retuning never disturbs what follows.
class symbol_stream
{
public:
    explicit symbol_stream(const signal& link);

    /// Calls `use()` whenever there are more symbols.
    void push(const sample* samples, size_t count, const std::function<void()>& use);
    void flush(const std::function<void()>& use);

    int64_t end() const { return d_symbols.end(); }
    const sample* view(int64_t first, size_t count) { return d_symbols.view(first, count); }
    void forget_before(int64_t position);

    /// A rough one, in cycles a symbol.
    double frequency_at(int64_t position) const;
    uint64_t sample_at(int64_t position) const { return d_windows.sample_at(position); }

private:
    struct measured {
        sample_vector values;
        std::vector<float> times;
        float gain;
        double carrier; ///< in cycles a sample
    };

    void measure(const sample* window, measured& out);
    void add_symbols(measured& found);

    signal d_link;
    double d_samples_per_symbol;
    symbol_clock d_clock;
    sliding_window d_windows;
    band_finder d_bands;
    sample_vector d_window;
    std::array<measured, 2> d_measured{};
    float d_gain = 0;
    sample_history d_symbols;
    std::deque<std::pair<int64_t, double>> d_frequencies; ///< by the end of their block
};

} // namespace gr::softfec::dvbs2
