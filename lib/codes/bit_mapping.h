// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/family.h"

// The bits of a large constellation's label differ in strength, and a standard decides which code
// bit gets which. With 256-QAM, another choice can cost 3 dB.

namespace gr::softfec {

/// How the bits of a codeword become points.
struct bit_mapping {
    /// What a result file records. It changes only if the error rates do.
    std::string name;

    std::string points;           ///< a name of named_constellation
    uint32_t inverted_labels = 0; ///< the label L gets that constellation's point L xor this

    /// For each bit of the labels in turn, its place in the codeword, which is filled up to whole
    /// symbols. Empty if the bits go in their own order.
    std::vector<uint32_t> order{};

    /// Not null for a code that has its interleaver inside: the form for these points.
    code_family::definition code{};
};

/// How the code's standard sends it on this constellation, whose labels have `bits`. Empty if the
/// bits go onto those very points in their own order.
SOFTFEC_API std::optional<bit_mapping>
standard_mapping(const any_code& code, const std::string& constellation, size_t bits);

/// Symbol i takes the bits i, i + n / bits, and so on: `sources` says which of them goes to each
/// place of its label.
std::vector<uint32_t> block_interleaver(size_t n, const std::vector<uint32_t>& sources);
std::vector<uint32_t> block_interleaver(size_t n, size_t bits);

} // namespace gr::softfec
