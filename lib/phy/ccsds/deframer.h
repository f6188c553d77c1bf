// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/ccsds/frame_audit.h"

namespace gr::softfec::ccsds {

using counter_map = std::map<std::string, uint64_t>;

/// The frames in one stream of soft symbols. Their `sample` and `samples` count those symbols.
class deframer
{
public:
    deframer(const format& form, const settings& link, counter_map& counters);

    void push(const float* symbols, size_t count, std::vector<frame>& out);
    void finish(std::vector<frame>& out);

private:
    struct decoded {
        frame content;
        candidate start;
        bool is_doubtful;
    };

    void advance(int64_t end, std::vector<frame>& out);
    bool follow_last_frame(std::vector<frame>& out);
    void search(int64_t count, std::vector<frame>& out);
    void step_without_marker(std::vector<frame>& out);
    std::optional<decoded> decode_near(int64_t position);
    std::optional<decoded> decode(const candidate& start, bool is_likely);
    void give(decoded found, std::vector<frame>& out);
    void settle_doubt(std::vector<frame>& out);

    const format& d_form;
    counter_map& d_counters;
    marker_search d_markers;
    codeblock_decoder d_decoder;
    symbol_buffer d_symbols;
    frame_audit d_audit;
    std::optional<decoded> d_doubtful; ///< it waits for the marker after the next
    int64_t d_margin;                  ///< what is read beyond a frame's end
    int64_t d_length;                  ///< of a frame, roughly
    int64_t d_rivalry;                 ///< the distance within which only the best marker counts
    float d_least_score;
    float d_likely_score;
    int64_t d_next = 0;                         ///< where the search goes on
    const reading* d_last_way = nullptr;        ///< of the last frame that decoded
    int64_t d_taken = -symbol_buffer::lead / 2; ///< the end of the last frame
    bool d_expects_frame = false;
    int64_t d_true_end = INT64_MAX;
    std::vector<candidate> d_candidates;
};

} // namespace gr::softfec::ccsds
