// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/samples.h"

#include <gnuradio/softfec/dvbs2.h>
#include <gnuradio/softfec/modem/constellation.h>

// The physical layer's frames (EN 302 307-1, 5.3.3 to 5.5).

namespace gr::softfec::dvbs2 {

constexpr size_t header_symbols = 90;
constexpr size_t start_symbols = 26;
constexpr size_t pilot_symbols = 36;
constexpr size_t symbols_between_pilots = 16 * 90;
constexpr size_t longest_frame = 33282;
constexpr size_t mode_count = 128;
constexpr int dummy_modcod = 0;
constexpr sample pilot{0.70710678F, 0.70710678F};

/// The seven bits of a header.
inline mode mode_numbered(size_t number)
{
    return {static_cast<int>(number / 4), (number & 2) != 0, (number & 1) != 0};
}

/// Whether the standard has frames with data in this mode.
bool carries_data(const mode& frame);

/// For those, and for dummy frames.
struct frame_layout {
    explicit frame_layout(const mode& frame);

    /// Where a data symbol lies after the header.
    size_t place_of(size_t symbol) const
    {
        return symbol + (has_pilots ? symbol / symbols_between_pilots * pilot_symbols : 0);
    }

    size_t symbols() const { return header_symbols + place_of(data_symbols - 1) + 1; }

    /// Where the code bits start that a place of the labels holds, and how far apart they are.
    size_t first_bit(size_t place) const;
    size_t bit_step() const { return bits_per_symbol == 2 ? 2 : 1; }

    size_t bits_per_symbol = 2;
    size_t data_symbols = 36 * 90;
    bool has_pilots = false;
    bool reverses_bits = false;
};

std::string code_of(const mode& frame);
constellation points_of(const mode& frame);
/// The Es/N0 of table 13, as a ratio.
float ideal_snr(const mode& frame);

std::array<sample, header_symbols> header_of(const mode& frame);

/// What multiplies each symbol after the header.
sample_vector scrambling_sequence(uint32_t gold_code);

} // namespace gr::softfec::dvbs2
