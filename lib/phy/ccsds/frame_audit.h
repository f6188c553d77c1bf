// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/ccsds/codeblock_decoder.h"
#include "phy/ccsds/symbol_buffer.h"
#include "phy/ccsds/word_evidence.h"

namespace gr::softfec::ccsds {

/// Decides whether a codeword is the frame that was sent.
///
/// The code alone cannot. Reed-Solomon is cyclic, and holds all ones and the randomiser; the LDPC
/// codes hold whole circulants of ones. So after lost samples or a slip of the carrier, the decoder
/// "corrects" a shifted or inverted word. Such a word is told by the markers at its two ends, and
/// where one is missing, by how well the word's own edges were heard.
class frame_audit
{
public:
    enum class verdict {
        sound,
        false_word,
        /// It is sound if no symbols were lost, which the marker after the next one will tell.
        doubtful
    };

    frame_audit(const format& form, const symbol_buffer& symbols);

    /// For the frame that `decoder` has just found at `start`.
    verdict judge(const candidate& start, codeblock_decoder& decoder);

    /// Whether a clear marker of the same sign lies so many frames after `start`.
    bool has_marker(const candidate& start, int64_t frames);

    /// The symbols after a marker's start that `has_marker` may read.
    int64_t reach(const reading& way) const;

private:
    /// What is expected of the symbols from a frame's start to the end of the next marker.
    struct hearing {
        word_evidence evidence;
        int64_t first; ///< the bytes of the word
        int64_t end;
        int64_t marker_end;
    };

    void read(const candidate& start, int64_t first_bit, size_t bits);
    float marker_score(const candidate& start, int64_t first_bit);
    hearing hear(const candidate& start, const bit_string& word, const bit_string& after);
    bool is_heard(const hearing& heard, word_evidence::stretch part) const;
    bool begins_as_expected(const hearing& heard, word_evidence::stretch part) const;

    bool is_true_constant(const candidate& start, const bit_string& word, bool has_end);
    bool is_cut_short(const candidate& start, const bit_string& word);
    bool has_shifted_marker(const candidate& start);
    bool may_be_shifted(const bit_string& word) const;
    verdict judge_edges(const candidate& start, const bit_string& word, bool has_end);

    const format& d_form;
    const symbol_buffer& d_symbols;
    std::optional<conv::general_code> d_plain; ///< the inner code, as `restore` lays it out
    size_t d_outputs;
    bit_string d_randomiser; ///< of the word and one more byte
    bit_string d_marker_symbols;
    bool d_may_be_inverted;
    int64_t d_after_cut_word = INT64_MIN;
    std::vector<float> d_read;
};

} // namespace gr::softfec::ccsds
