// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace gr::softfec::ccsds {

/// Compares a decoded word with the soft symbols that it came from, a byte at a time.
class word_evidence
{
public:
    /// Bytes from `from` towards `to`, which is left out and may lie before it.
    struct stretch {
        int64_t from;
        int64_t to;
    };

    struct run {
        int64_t bytes = 0;
        float nats = 0;
    };

    /// `products` has each symbol times the sign that is expected, and `is_sent` leaves out the
    /// punctured ones. Level and noise are fitted to the bytes of `word`.
    word_evidence(const std::vector<float>& products, const std::vector<uint8_t>& is_sent,
                  size_t symbols_a_byte, stretch word);

    /// False if the stretch begins with other symbols, or with silence.
    bool begins_as_expected(stretch part, bool inverted) const;

    /// The beginning of the stretch that speaks most for the word.
    run best_beginning(stretch part, bool inverted) const;

    /// The evidence for the likeliest run of inverted symbols.
    float best_inverted_run(stretch part) const;

    /// The share of the stretch in which the word cannot be heard, with either sign.
    float unheard_share(stretch part) const;

private:
    struct byte_evidence {
        float against_other = 0;
        float against_silence = 0;
    };

    const byte_evidence& at(int64_t byte, bool inverted) const
    {
        return d_bytes[2 * byte + (inverted ? 1 : 0)];
    }

    std::vector<byte_evidence> d_bytes;
};

} // namespace gr::softfec::ccsds
