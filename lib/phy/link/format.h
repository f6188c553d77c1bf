// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/resampler.h"
#include "phy/link/code_book.h"

#include <gnuradio/softfec/modem/qam.h>

// The layout of a burst, which docs/link.md defines. Places count symbols from the preamble's
// first.

namespace gr::softfec::link {

constexpr unsigned plain_version = 1;
constexpr unsigned interleaved_version = 2; ///< the newest

constexpr double roll_off = 0.35;
constexpr size_t pulse_reach = 8; ///< symbols on either side

constexpr size_t settling_symbols = 64; ///< left to the gain control
constexpr size_t preamble_symbols = 256;
constexpr size_t header_code_bits = 124;
constexpr size_t header_pilot_spacing = 8;
constexpr size_t pilot_spacing = 32;
constexpr size_t max_burst_symbols = size_t{1} << 21;

/// The place after the header.
constexpr size_t coherent_header_end =
    preamble_symbols + 2 * header_code_bits / header_pilot_spacing * (header_pilot_spacing + 1);
constexpr size_t differential_header_end = preamble_symbols + 4 * header_code_bits;

struct known_symbol {
    uint32_t place;
    float value;
};

/// +1 or -1: the preamble, the pilots, and the whitening of the header.
float sign_at(size_t place);

/// Flips the message bits, from the first, by a fixed sequence.
void scramble(uint8_t* bits, size_t count);

/// The root-raised-cosine pulse with unit energy, as a filter for samples at this rate.
interpolating_filter pulse_filter(double samples_per_symbol, instruction_set simd);

void require_samples_per_symbol(double samples_per_symbol);

/// The symbols that carry a payload.
struct payload_layout {
    payload_layout(const code_description& code, modulation scheme, size_t payload_bytes);

    size_t first; ///< its place
    size_t codewords;
    size_t data_symbols;
    size_t pilots; ///< one after each `pilot_spacing` data symbols, and one at the end

    size_t end() const { return first + data_symbols + pilots; }
    size_t pilot_place(size_t pilot) const
    {
        return std::min(first + (pilot + 1) * (pilot_spacing + 1), end()) - 1;
    }
    std::vector<known_symbol> known_pilots() const;
};

} // namespace gr::softfec::link
