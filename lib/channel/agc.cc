// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/channel/front_end.h>

#include "base/reject.h"

#include <algorithm>
#include <numeric>

namespace gr::softfec {
namespace {

constexpr size_t blocks_in_window = 6;

// Ratios of powers.
constexpr double level_change = 2;
constexpr double sudden_rise = 10; ///< one block suffices to show it
constexpr double tolerance = 3.2;

bool differ(double a, double b, double ratio)
{
    return a > ratio * b || b > ratio * a;
}

} // namespace

agc::agc(const agc_settings& settings) : d_settings(settings), d_recent(blocks_in_window)
{
    require_range("the level", settings.level, 1e-9, 1e9);
    require_range("the window", settings.window, 24, 1 << 24);
    require_range("max_gain_db", settings.max_gain_db, 0, 200);
}

double agc::gain_db() const
{
    return 20 * std::log10(d_gain);
}

void agc::apply(const std::complex<float>* in, size_t count, std::complex<float>* out)
{
    for (size_t i = 0; i < count; ++i) {
        const double power = std::norm(std::complex<double>(in[i]));
        d_block_energy += std::isfinite(power) ? power : 0;
        out[i] = in[i] * static_cast<float>(d_gain);
        if (++d_block_samples == d_settings.window / blocks_in_window)
            end_block();
    }
}

void agc::end_block()
{
    const double power = d_block_energy / static_cast<double>(d_block_samples);
    d_block_energy = 0;
    d_block_samples = 0;
    d_recent[d_blocks++ % blocks_in_window] = power;

    const double known =
        d_measuring ? d_measured_sum / std::max<size_t>(d_measured_blocks, 1) : d_held_power;
    const double recent = std::accumulate(d_recent.begin(), d_recent.end(), 0.0) / blocks_in_window;
    if (power > sudden_rise * known || (!d_measuring && differ(recent, known, level_change))) {
        d_measuring = true;
        d_measured_sum = 0;
        d_measured_blocks = 0;
    }
    if (d_measuring)
        settle(power);
}

void agc::settle(double power)
{
    d_measured_sum += power;
    const double mean = d_measured_sum / static_cast<double>(++d_measured_blocks);
    const bool done = d_measured_blocks == blocks_in_window;
    const double aim = d_settings.level * d_settings.level;
    const bool has_moved = differ(mean, d_held_power, level_change);
    // A few samples prove only a large change.
    d_following |= has_moved &&
                   differ(mean * d_gain * d_gain, aim, done ? tolerance : sudden_rise * tolerance);
    if (d_following) {
        const double limit = std::pow(10, d_settings.max_gain_db / 20);
        d_gain = std::clamp(std::sqrt(aim / mean), 1 / limit, limit);
    }
    if (!done)
        return;
    if (has_moved || d_following)
        d_held_power = mean;
    d_measuring = d_following = false;
}

} // namespace gr::softfec
