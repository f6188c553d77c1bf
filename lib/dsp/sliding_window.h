// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/worker_pool.h"
#include "dsp/sample_history.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <utility>

namespace gr::softfec {

/// Cuts a stream into overlapping windows, and joins the symbols found in them into one stream.
/// Each window owns a block in its middle. The result does not depend on how the input is cut.
///
/// A window goes through `measure(window, slot)` and then `use(slot)`, with the slots 0 and 1 in
/// turn. With two threads, one window is measured while the one before is used.
class sliding_window
{
public:
    /// `block` and `overlap` count symbols, and `margin` the further samples at each end.
    sliding_window(double samples_per_symbol, size_t block, size_t overlap, size_t margin,
                   instruction_set simd, int threads)
        : d_samples_per_symbol(samples_per_symbol), d_block(block), d_overlap(overlap),
          d_margin(margin), d_history(simd), d_pool(threads)
    {
    }

    size_t symbols() const { return d_block + 2 * d_overlap; }
    size_t samples() const { return std::ceil(symbols() * d_samples_per_symbol) + 2 * d_margin; }

    /// Works on each window that is complete. A window has samples() samples.
    template <class Measure, class Use>
    void push(const sample* in, size_t count, const Measure& measure, const Use& use)
    {
        for (size_t first = 0; first < count; first += samples()) {
            d_history.append(in + first, std::min(samples(), count - first));
            while (next_start() + static_cast<int64_t>(samples() - d_margin) <= d_history.end())
                advance(measure, use);
        }
        use_measured(use);
    }

    /// Ends the stream; another may follow.
    template <class Measure, class Use>
    void flush(const Measure& measure, const Use& use)
    {
        while (d_next_block < static_cast<double>(d_history.end()))
            advance(measure, use);
        use_measured(use);
        d_history.reopen();
        d_next_block = static_cast<double>(d_history.end());
        d_next_value = 0;
        d_is_first = true;
    }

    /// The sample at time 0 of the window in use.
    int64_t start() const { return d_start; }

    /// Of that window's values, at these times: the first and the end of those that are new.
    std::pair<size_t, size_t> claim(const std::vector<float>& times, size_t per_symbol)
    {
        const auto first_from = [&](double time) -> size_t {
            return std::lower_bound(times.begin(), times.end(), time) - times.begin();
        };
        // A stream's first symbol may lie a little before its first sample.
        const size_t first = first_from(
            d_is_first ? d_overlap - 2.0
                       : (d_next_value - start()) / d_samples_per_symbol - 0.5 / per_symbol);
        const size_t end = first + ((first_from(d_overlap + d_block) - first) & ~size_t{1});
        const auto sample_of = [&](size_t i) { return start() + times[i] * d_samples_per_symbol; };
        d_marks.push_back(
            {d_values, sample_of(first), (sample_of(end) - sample_of(first)) / (end - first)});
        d_next_value = sample_of(end);
        d_values += static_cast<int64_t>(end - first);
        d_is_first = false;
        return {first, end};
    }

    /// Where a value of the joined stream was in the input.
    uint64_t sample_at(int64_t value) const
    {
        auto mark = d_marks.rbegin();
        while (mark->value > value && mark + 1 != d_marks.rend())
            ++mark;
        return std::llround(std::max(mark->sample + (value - mark->value) * mark->step, 0.0));
    }

private:
    struct mark {
        int64_t value;
        double sample;
        double step;
    };

    int64_t next_start() const
    {
        return std::llround(d_next_block - d_overlap * d_samples_per_symbol);
    }

    template <class Measure, class Use>
    void advance(const Measure& measure, const Use& use)
    {
        const sample* window =
            d_history.view(next_start() - static_cast<int64_t>(d_margin), samples());
        d_pool.run(d_is_measured ? 2 : 1, [&](size_t job) {
            if (job == 0)
                measure(window, 1 - d_slot);
            else
                use_measured(use);
        });
        d_slot = 1 - d_slot;
        d_start = next_start();
        d_is_measured = true;
        if (d_pool.threads() == 1)
            use_measured(use); // while it is in the cache
        d_next_block += d_block * d_samples_per_symbol;
        d_history.forget_before(next_start() - static_cast<int64_t>(d_margin));
    }

    template <class Use>
    void use_measured(const Use& use)
    {
        if (std::exchange(d_is_measured, false))
            use(d_slot);
        constexpr size_t most_marks = 1024;
        if (d_marks.size() > most_marks)
            d_marks.pop_front();
    }

    double d_samples_per_symbol;
    size_t d_block;
    size_t d_overlap;
    size_t d_margin;
    sample_history d_history;
    worker_pool d_pool;
    size_t d_slot = 0;
    bool d_is_measured = false; ///< the window in that slot, and not yet used
    // In samples.
    int64_t d_start = 0;
    double d_next_block = 0;
    double d_next_value = 0;
    bool d_is_first = true;
    int64_t d_values = 0;
    std::deque<mark> d_marks;
};

} // namespace gr::softfec
