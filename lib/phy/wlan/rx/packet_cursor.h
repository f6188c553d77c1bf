// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/rx/ofdm_synchroniser.h"
#include "phy/wlan/rx/pilot_tracker.h"

namespace gr::softfec::wlan {

/// A place in a packet, and the tones of the symbols from there on. The legacy part is read in the
/// strongest subchannel, and the rest over the packet's whole width. Tones are written for one
/// antenna after the other.
class packet_cursor
{
public:
    static constexpr size_t max_tones = size_t{1024} * max_antennas;

    /// What reading changes, so that it can be undone.
    struct progress {
        int64_t time = 0; ///< in ticks from the packet's start
        pilot_tracker tracker{};
    };

    packet_cursor(const antennas& input, fourier_transform& transform, int width,
                  instruction_set simd);

    /// For going on in another thread.
    void use(fourier_transform& transform) { d_transform = &transform; }

    /// Stops after the legacy long training field.
    void begin(const synchronisation& sync);

    /// For the part after the legacy one.
    void widen_to(const tone_plan& tones, int guard);

    /// Zero unless it is worth undoing.
    void set_clock_error(float error) { d_clock_error = error; }

    /// The tones of the symbol whose guard interval ends at `time`.
    void transform_window(const tone_plan& tones, int64_t time, sample* by_tone);

    /// Follows the pilots of the next symbol, takes their drift out of it, and moves past it.
    void read_symbol(const field& description, size_t symbol, const channel_estimate& channel,
                     sample* by_tone);

    /// The same for a training symbol, by the drift that is expected.
    void read_training(const tone_plan& tones, int guard, sample* by_tone);

    size_t antenna_count() const { return d_input.count(); }

    /// Windows open so many ticks after the end of a guard interval; it is negative.
    int window_offset() const { return d_window_offset; }

    /// The sample so many ticks after the packet's start.
    int64_t sample_at(int64_t time) const { return d_sync.start + time * d_width; }

    /// The first sample of a packet from so many antennas, of which the second may have set the
    /// timing.
    int64_t start_with(size_t senders) const
    {
        const bool is_early = senders > 1 && d_sync.first_path > -legacy_cyclic_shift &&
                              d_sync.last_path >= legacy_cyclic_shift;
        return sample_at(is_early ? legacy_cyclic_shift : 0);
    }

    double carrier_offset_hz() const;

    progress now;

private:
    void tune_to(int packet_width);
    int open_next(const tone_plan& tones, int guard, sample* by_tone);
    void remove_drift(const tone_plan& tones, int slip, sample factor, sample* by_tone) const;

    const antennas& d_input;
    fourier_transform* d_transform;
    int d_width;
    sample_kernels d_kernels;

    synchronisation d_sync{};
    int d_window_offset = 0;
    double d_centre = 0; ///< of the tones in use; like the offset, in radians a sample
    double d_offset = 0;
    float d_clock_error = 0;
    sample_vector d_derotation; ///< as long as the longest window since tune_to
    sample_vector d_padded;
};

} // namespace gr::softfec::wlan
