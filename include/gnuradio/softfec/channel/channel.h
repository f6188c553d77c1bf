// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/channel/fading.h>

#include <vector>

namespace gr::softfec {

/// One path of a channel.
struct channel_tap {
    fading_settings fading;
    size_t delay = 0;    ///< in samples
    double power_db = 0; ///< relative to the other taps
    double fraction = 0; ///< of a sample, added to `delay`: from 0 to 1
};

/// A tap at any delay, in samples.
SOFTFEC_API channel_tap make_tap(const fading_settings& fading, double delay, double power_db);

/// From parse_fading's text, or from one with echoes, such as
/// "rayleigh:delays=0/2.5,powers_db=0/-3" or
/// "tdl-a:delay_spread=100e-9,sample_rate=20e6,doppler_hz=50".
SOFTFEC_API std::vector<channel_tap> parse_channel(const std::string& spec);

/// A tapped delay line whose taps fade independently, followed by white Gaussian noise. The taps'
/// powers are scaled to add up to one. The output does not depend on how the input is cut.
class SOFTFEC_API channel
{
public:
    static constexpr size_t most_taps = 1024;

    /// The variance is that of the complex noise; it may be zero.
    channel(const std::vector<channel_tap>& taps, float noise_variance, uint64_t seed);
    channel(const channel&) = delete;
    channel& operator=(const channel&) = delete;
    ~channel();

    size_t taps() const;

    /// The samples by which every tap is later than its delay, so that those between samples can be
    /// interpolated. It is 0 if all delays are whole.
    size_t latency() const;

    float noise_variance() const { return d_noise_variance; }
    void set_noise_variance(float variance);

    /// Starts afresh, as if made with this seed.
    void reseed(uint64_t seed);

    /// `gains`, unless null, gets taps() values for each sample. `in` and `out` may be the same.
    void apply(const std::complex<float>* in, size_t count, std::complex<float>* out,
               std::complex<float>* gains = nullptr);

private:
    struct parts;
    std::unique_ptr<parts> d_parts;
    float d_noise_variance = 0;
};

} // namespace gr::softfec
