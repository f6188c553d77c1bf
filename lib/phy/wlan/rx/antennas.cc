// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/rx/antennas.h"

namespace gr::softfec::wlan {

antennas::antennas(const receiver_settings& settings, double offset_hz) : d_mirror(settings.mirror)
{
    const double rate = input_rate_of(settings);
    const double own_rate = 1e6 * settings.bandwidth_mhz;
    if (offset_hz != 0)
        d_mixer.emplace(-offset_hz / rate);
    std::optional<resampler> converter;
    if (rate != own_rate)
        converter.emplace(rate / own_rate, settings.simd);
    d_paths.reserve(settings.antennas);
    for (int antenna = 0; antenna < settings.antennas; ++antenna)
        d_paths.push_back(
            {converter, sample_history(settings.simd), carrier_canceller(settings.simd)});
}

void antennas::push(const sample* const* inputs, size_t first, size_t count)
{
    grow(d_tuned, count);
    for (path& one : d_paths) {
        const sample* samples = *inputs++ + first;
        if (d_mixer) {
            d_mixer->apply(samples, d_taken, count, d_tuned.data());
            samples = d_tuned.data();
        }
        if (d_mirror) {
            std::transform(samples, samples + count, d_tuned.begin(),
                           [](sample value) { return std::conj(value); });
            samples = d_tuned.data();
        }
        if (one.converter) {
            d_converted.clear();
            one.converter->push(samples, count, d_converted);
            keep(one, d_converted.data(), d_converted.size());
        } else {
            keep(one, samples, count);
        }
    }
    d_taken += count;
}

void antennas::keep(path& one, const sample* samples, size_t count)
{
    one.history.append(samples, count);
    one.canceller.clean(one.history);
}

void antennas::close()
{
    for (path& one : d_paths) {
        if (one.converter) {
            d_converted.clear();
            one.converter->flush(d_converted);
            keep(one, d_converted.data(), d_converted.size());
        }
        one.history.close();
    }
}

void antennas::reopen()
{
    for (path& one : d_paths) {
        one.history.reopen();
        one.canceller.restart(one.history.end());
    }
}

void antennas::forget_before(int64_t position)
{
    for (path& one : d_paths)
        one.history.forget_before(std::min<int64_t>(position, end() - carrier_canceller::memory));
}

double antennas::step() const
{
    const std::optional<resampler>& converter = d_paths.front().converter;
    return converter ? converter->step() : 1;
}

} // namespace gr::softfec::wlan
