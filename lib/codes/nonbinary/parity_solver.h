// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/ldpc/encode/triangulation.h"
#include "codes/nonbinary/galois_field.h"

#include <gnuradio/softfec/nonbinary/parity_check_matrix.h>

namespace gr::softfec::nonbinary {

/// Finds the parity symbols that turn a message into a codeword.
///
/// With the gap columns at zero, substitution satisfies all rows but the g gap rows. A g by g
/// matrix turns their syndrome into the gap columns, and a second substitution finishes the word.
class parity_solver
{
public:
    /// Parity goes to the columns from `first_parity` on, as far as those are independent.
    parity_solver(parity_check_matrix matrix, size_t first_parity);

    const parity_check_matrix& matrix() const { return d_matrix; }
    const std::vector<uint32_t>& message_columns() const { return d_message_columns; }
    size_t scratch_size() const { return d_form.gap_rows.size(); }

    /// Fills the parity columns of `word`, whose message columns are set.
    void complete(uint8_t* word, uint8_t* scratch) const;

    bool is_codeword(const uint8_t* word) const;

private:
    using symbols = std::vector<uint8_t>;

    uint8_t row_sum(size_t row, const uint8_t* word) const;
    void substitute(uint8_t* word) const;
    uint8_t dot(const symbols& a, const uint8_t* b) const;
    void add_multiple(uint8_t factor, const symbols& from, symbols& to) const;
    std::vector<symbols> effects_on_gap() const;
    void invert_gap(std::vector<bool>& is_parity);

    parity_check_matrix d_matrix;
    const galois_field& d_field;
    ldpc::triangulation d_form;
    std::vector<uint32_t> d_pivot_exponents;
    std::vector<symbols> d_gap_inverse;
    std::vector<ldpc::triangulation::pivot> d_gap_columns; ///< each with its row of d_gap_inverse
    std::vector<uint32_t> d_message_columns;
};

} // namespace gr::softfec::nonbinary
