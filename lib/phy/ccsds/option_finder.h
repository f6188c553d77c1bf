// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/ccsds/deframer.h"

namespace gr::softfec::ccsds {

/// While nothing decodes, tries what a user most often gets wrong on the first clear markers: the
/// precoding, the randomiser, and the length, parity and basis of CCSDS's Reed-Solomon code.
/// It reports only options with which a deframer has then given a frame.
class option_finder
{
public:
    option_finder(const settings& link, const format& form);

    bool is_finished() const { return d_tries_left == 0; }
    void push(const float* symbols, size_t count);
    void finish();

    /// The options that differ from the given ones; empty until a frame has decoded.
    const std::optional<options>& fitting() const { return d_fitting; }
    size_t markers_with_other_precoding() const { return d_other_markers; }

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
    settings settings_for(const guess& guessed, bool differential) const;
    bool gives_frame(const settings& link, int64_t position) const;
    options changes_in(const settings& link) const;

    settings d_link;
    std::optional<options> d_fitting;
    size_t d_other_markers = 0;
    std::vector<precoding> d_precodings; ///< the given one comes first
    symbol_buffer d_symbols;
    int64_t d_reach;
    int64_t d_next = 0;
    size_t d_tries_left = 24;
};

} // namespace gr::softfec::ccsds
