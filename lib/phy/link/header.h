// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/link/format.h"

#include <optional>

namespace gr::softfec::link {

struct header {
    unsigned version = plain_version;
    unsigned symbol_bits = 0;
    uint16_t code_number = 0;
    uint16_t payload_bytes = 0;

    /// Empty if `symbol_bits` is that of no constellation.
    std::optional<modulation> scheme() const;
};

/// The preamble and the header: +1 or -1 for each place.
std::vector<float> opening_symbols(const header& fields, bool differential);

/// The preamble, without the part for the gain control, and the pilots of a coherent header.
const std::vector<known_symbol>& known_before_header();

class header_decoder
{
public:
    explicit header_decoder(instruction_set simd);

    /// From the symbols by place; a differential header needs no carrier phase. Empty if the CRC
    /// fails.
    std::optional<header> decode(const sample* symbols, bool differential);

private:
    std::unique_ptr<decoder> d_viterbi;
};

} // namespace gr::softfec::link
