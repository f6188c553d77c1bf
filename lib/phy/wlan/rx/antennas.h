// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/carrier_canceller.h"
#include "dsp/mixer.h"
#include "dsp/resampler.h"

#include <gnuradio/softfec/wlan/receiver.h>

#include <optional>

namespace gr::softfec::wlan {

/// The recent samples of one channel from each antenna: centred, at the channel's own rate, and
/// free of steady carriers.
class antennas
{
public:
    antennas(const receiver_settings& settings, double offset_hz);

    /// `inputs` has a pointer for each antenna.
    void push(const sample* const* inputs, size_t first, size_t count);
    /// After this, waiting for more samples is in vain.
    void close();
    void reopen();
    void forget_before(int64_t position);

    size_t count() const { return d_paths.size(); }
    int64_t end() const { return d_paths.front().history.end(); }
    bool settled_until(int64_t position) const
    {
        return d_paths.front().history.settled_until(position);
    }

    /// Valid until the next call for that antenna.
    const sample* view(size_t antenna, int64_t position, size_t count)
    {
        return d_paths[antenna].history.view(position, count);
    }

    const sample* view(size_t antenna, int64_t position, size_t count, sample_vector& padded) const
    {
        return d_paths[antenna].history.view(position, count, padded);
    }

    /// Input samples for each of ours.
    double step() const;

private:
    struct path {
        std::optional<resampler> converter;
        sample_history history;
        carrier_canceller canceller;
    };

    static void keep(path& one, const sample* samples, size_t count);

    std::optional<mixer> d_mixer;
    bool d_mirror;
    std::vector<path> d_paths;
    uint64_t d_taken = 0;
    sample_vector d_tuned;
    sample_vector d_converted;
};

/// Samples a second.
inline double input_rate_of(const receiver_settings& settings)
{
    return settings.input_rate == 0 ? 1e6 * settings.bandwidth_mhz : settings.input_rate;
}

} // namespace gr::softfec::wlan
