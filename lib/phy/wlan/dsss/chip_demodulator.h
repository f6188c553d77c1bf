// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/fitted_equaliser.h"
#include "phy/wlan/dsss/barker_synchroniser.h"

namespace gr::softfec::wlan::dsss {

/// Reads the symbols after a preamble.
class chip_demodulator
{
public:
    /// The ticks that it may read beyond a field: for its filters, and for the clock's drift.
    static constexpr int look_ahead = 4 * symbol_ticks;

    chip_demodulator(subchannel_view& input, instruction_set simd);

    void train(const synchronisation& sync);

    /// The next field, descrambled.
    byte_string read(int mcs, size_t bytes);

    double snr() const { return d_snr; } ///< of a chip
    double carrier_offset_hz() const;

private:
    struct branch {
        fitted_equaliser equaliser;
        sample dc{};
        float gain = 1; ///< to unit power
        float weight = 0;
    };

    const sample* half_chips(size_t antenna, size_t chips);
    void equalise(size_t chips);
    void follow_clock(size_t chips);

    subchannel_view& d_input;
    sample_kernels d_kernels;
    interpolating_filter d_interpolator;
    std::vector<branch> d_branches;
    double d_snr = 0;

    double d_time = 0; ///< of the next chip, in ticks from d_origin
    int64_t d_origin = 0;
    double d_step = samples_per_chip;
    double d_frequency = 0; ///< radians a tick, by the preamble
    float d_phase = 0;      ///< beyond that
    float d_turn = 0;       ///< of that phase, for each chip
    unsigned d_last_symbol = 0;
    scrambler d_scrambler;

    sample_vector d_centred;
    sample_vector d_halves;
    sample_vector d_ramp;
    sample_vector d_equalised;
    sample_vector d_chips;
    sample_vector d_decided;
};

} // namespace gr::softfec::wlan::dsss
