// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/ccsds/deframer.h"

namespace gr::softfec::ccsds {

/// While nothing decodes, tries what a user most often gets wrong on the first clear markers: the
/// precoding, the randomiser, and the length, parity and basis of CCSDS's Reed-Solomon code.
/// Options with which a deframer then gives a frame go into the counters "fitting_...";
/// "other_precoding" counts markers with the opposite precoding.
class option_finder
{
public:
    option_finder(const settings& link, const format& form, counter_map& counters);

    bool is_finished() const { return d_tries_left == 0; }
    void push(const float* symbols, size_t count);
    void finish();

private:
    struct precoding {
        format form;
        marker_search markers;
        inner_decoder line;
    };

    struct guess {
        algebraic::reed_solomon_code code;
        size_t randomiser;
        size_t corrections;
    };

    void examine(precoding& way, const candidate& start);
    std::vector<guess> guesses(const format& form, const float* soft_bits, size_t parity) const;
    bool gives_frame(const guess& options, bool differential, int64_t position) const;

    settings d_link;
    counter_map& d_counters;
    std::vector<precoding> d_precodings; ///< the given one comes first
    symbol_buffer d_symbols;
    int64_t d_reach;
    int64_t d_next = 0;
    size_t d_tries_left = 24;
};

} // namespace gr::softfec::ccsds
