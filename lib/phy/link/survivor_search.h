// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/link/echo_fit.h"
#include "phy/link/soft_symbols.h"

namespace gr::softfec::link {

/// Decides the symbols after the training while it tracks the echoes, by per-survivor processing.
///
/// Sparse pilots cannot measure several taps, so the data must. A breadth-first search keeps the
/// best few sequences of symbols, of which no two end alike. Each has its own taps and their
/// slopes, and updates them by LMS on its own symbols.
///
/// `received` is by place, from the first of the `taps` on. `symbols` has a variance of zero where
/// a symbol is known, and gets the decisions from `first` to `end`.
void search_survivors(const sample* received, const sample_vector& taps, double noise,
                      const sample_vector& points, size_t first, size_t end, soft_symbol* symbols);

} // namespace gr::softfec::link
