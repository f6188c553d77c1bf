// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/codec.h>

#include <optional>

namespace gr::softfec::wlan {

/// How 802.11 fits a payload into LDPC codewords, and those into whole OFDM symbols:
/// IEEE 802.11-2020, 19.3.11.7.5.
class ldpc_framing
{
public:
    /// What is sent of one codeword: its payload, its parity, then both again from the start.
    struct share {
        size_t payload; ///< the rest of the message is zeros, which are not sent
        size_t parity;  ///< the rest is punctured
        size_t repeated;

        size_t sent() const { return payload + parity + repeated; }
    };

    /// As HT does.
    ldpc_framing(size_t payload_bits, size_t coded_bits_per_symbol, code_rate rate);

    /// As VHT and HE do. The codewords get `available_with_extra` bits instead if too much would
    /// be punctured, or if `extra` says so.
    ldpc_framing(size_t payload_bits, size_t available, size_t available_with_extra, code_rate rate,
                 std::optional<bool> extra);

    size_t n() const { return d_n; }
    size_t k() const { return d_k; }
    size_t codewords() const { return d_codewords; }
    size_t available_bits() const { return d_available; }
    bool has_extra() const { return d_extra; }

    share share_of(size_t codeword) const;

    /// The column that the sent bit of this index comes from.
    size_t column_of(const share& word, size_t index) const
    {
        const size_t distinct = word.payload + word.parity;
        const size_t first_copy = index < distinct ? index : index % distinct;
        return first_copy < word.payload ? first_copy : first_copy - word.payload + d_k;
    }

private:
    size_t d_available;
    size_t d_codewords = 1;
    size_t d_n = 1944;
    size_t d_k;
    size_t d_shortened;
    size_t d_punctured;
    size_t d_repeated;
    bool d_extra;
};

} // namespace gr::softfec::wlan
