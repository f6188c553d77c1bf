// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/rx/packet_cursor.h"

#include "base/arithmetic.h"

#include <cmath>

namespace gr::softfec::wlan {

packet_cursor::packet_cursor(const antennas& input, fourier_transform& transform, int width,
                             instruction_set simd)
    : d_input(input), d_transform(&transform), d_width(width), d_kernels(sample_kernels_for(simd))
{
}

void packet_cursor::begin(const synchronisation& sync)
{
    d_sync = sync;
    now.time = preamble_ticks;
    d_window_offset = sync.window_offset(long_guard);
    d_offset = sync.frequency;
    d_clock_error = 0;
    tune_to(1);
}

void packet_cursor::widen_to(const tone_plan& tones, int guard)
{
    // What the pilots added to the frequency holds only for their own subchannel.
    if (tones.width == 1)
        d_offset += now.tracker.frequency() / d_width;
    tune_to(tones.width);
    d_window_offset = d_sync.window_offset(guard);
}

/// A packet lies in an aligned group of subchannels.
void packet_cursor::tune_to(int packet_width)
{
    const int lowest = d_sync.subchannel / packet_width * packet_width;
    d_centre = pi * (2 * lowest + packet_width - d_width) / d_width;
    d_derotation.clear();
}

void packet_cursor::transform_window(const tone_plan& tones, int64_t time, sample* by_tone)
{
    time += d_window_offset;
    const size_t size = tones.period * d_width;
    const double frequency = d_centre + d_offset;
    if (d_derotation.size() < size) {
        d_derotation.resize(size);
        phase_ramp(size, 0, static_cast<float>(-frequency), d_derotation.data());
    }
    const double turns = -frequency / (2 * pi) * static_cast<double>(time * d_width);
    const double phase = 2 * pi * (turns - static_cast<double>(static_cast<int64_t>(turns)));
    sample* window = d_transform->forward_input(size);
    for (size_t antenna = 0; antenna < d_input.count(); ++antenna) {
        d_kernels.mix(d_input.view(antenna, sample_at(time), size, d_padded), d_sync.dc[antenna],
                      d_derotation.data(), std::polar(1.0F, static_cast<float>(phase)), size,
                      window);
        if (d_clock_error != 0)
            d_transform->unstretch(size, d_clock_error);
        d_transform->analyse(tones, d_width, by_tone + antenna * tones.size());
    }
}

/// Returns the slip of its window.
int packet_cursor::open_next(const tone_plan& tones, int guard, sample* by_tone)
{
    const int64_t start = now.time + guard;
    now.tracker.advance_to(start + d_window_offset + tones.period / 2);
    const int slip = now.tracker.window_slip();
    transform_window(tones, start + slip, by_tone);
    now.time = start + tones.period;
    return slip;
}

void packet_cursor::remove_drift(const tone_plan& tones, int slip, sample factor,
                                 sample* by_tone) const
{
    const float slope = -now.tracker.slope(tones, slip);
    const sample step = std::polar(1.0F, slope);
    const size_t half = tones.size() / 2;
    for (const size_t first : {size_t{0}, half}) {
        const sample turn =
            factor * std::polar(1.0F, slope * static_cast<float>(tones.subcarriers[first]) -
                                          now.tracker.phase());
        for (size_t at = first; at < d_input.count() * tones.size(); at += tones.size())
            d_kernels.turn(by_tone + at, turn, step, half, by_tone + at);
    }
}

void packet_cursor::read_symbol(const field& description, size_t symbol,
                                const channel_estimate& channel, sample* by_tone)
{
    const int slip = open_next(*description.tones, description.guard, by_tone);
    now.tracker.observe(description, symbol, by_tone, channel, slip);
    remove_drift(*description.tones, slip, description.is_imaginary(symbol) ? sample(0, -1) : 1,
                 by_tone);
}

void packet_cursor::read_training(const tone_plan& tones, int guard, sample* by_tone)
{
    remove_drift(tones, open_next(tones, guard, by_tone), 1, by_tone);
}

double packet_cursor::carrier_offset_hz() const
{
    return (d_offset * d_width + now.tracker.frequency()) * sample_rate / (2 * pi);
}

} // namespace gr::softfec::wlan
