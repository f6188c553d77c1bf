// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/ldpc/decoder.h>

// The settings have been checked.

namespace gr::softfec::ldpc {

constexpr bool is_min_sum(decoding_rule rule)
{
    return rule == decoding_rule::min_sum || rule == decoding_rule::nms ||
           rule == decoding_rule::oms;
}

inline std::vector<uint32_t> block_column_degrees(const parity_check_matrix& matrix)
{
    std::vector<uint32_t> degrees(matrix.columns() / matrix.lifting());
    for (const circulant& block : matrix.circulants())
        ++degrees[block.column];
    return degrees;
}

/// Decodes with every row of the matrix.
std::unique_ptr<decoder> make_whole_decoder(const code& code, const decoder_settings& settings);

/// Leaves out the block rows whose own parity bits were not received; null if the code has no such
/// rows.
std::unique_ptr<decoder> make_row_skipping_decoder(const code& code,
                                                   const decoder_settings& settings);

std::unique_ptr<decoder> make_byte_decoder(const code& code, const decoder_settings& settings);
std::unique_ptr<decoder> make_float_decoder(const code& code, const decoder_settings& settings);

} // namespace gr::softfec::ldpc
