// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/ccsds/deframer.h"

namespace gr::softfec::ccsds {

/// While nothing decodes, tries what a user most often gets wrong on the first clear markers: the
/// precoding, and the length, parity and basis of CCSDS's Reed-Solomon code. What decodes goes into
/// the counters "fitting_frame_bytes", "fitting_parity", "fitting_dual_basis" and
/// "fitting_differential"; "other_precoding" counts markers with the opposite precoding.
class option_finder
{
public:
    option_finder(const format& form, modulation scheme, counter_map& counters);

    bool is_finished() const { return d_tries_left == 0; }
    void push(const float* symbols, size_t count);
    void finish();

private:
    struct precoding {
        format form;
        marker_search markers;
        line_decoder line;
    };

    void examine(precoding& way, const candidate& start);

    counter_map& d_counters;
    std::vector<precoding> d_precodings; ///< the given one comes first
    symbol_buffer d_symbols;
    int64_t d_reach;
    int64_t d_next = 0;
    size_t d_tries_left = 24;
};

} // namespace gr::softfec::ccsds
