// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/turbo/code.h>

namespace gr::softfec::turbo {

/// For each output position, the input position.
using permutation = std::vector<uint32_t>;

/// With `odd_even`, each position keeps its parity.
permutation make_interleaver(interleaver_kind kind, size_t length, uint64_t seed, bool odd_even);

/// How the pairs of a codeword become symbols.
struct symbol_layout {
    explicit symbol_layout(const code& code);

    permutation data_of;   ///< for each symbol in time, the pair whose data bit it carries
    permutation parity_of; ///< and the pair whose parity bit it carries
};

} // namespace gr::softfec::turbo
