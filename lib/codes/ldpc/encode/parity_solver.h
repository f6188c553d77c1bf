// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/ldpc/parity_check_matrix.h>

#include <memory>
#include <numeric>
#include <vector>

namespace gr::softfec::ldpc {

/// Finds the parity bits that turn a message into a codeword. It refers to its matrix.
class parity_solver
{
public:
    virtual ~parity_solver() = default;

    const std::vector<uint32_t>& message_columns() const { return d_message_columns; }

    virtual size_t scratch_words() const = 0;

    /// Fills the parity columns of `word`, whose message columns are set.
    virtual void complete(uint8_t* word, uint64_t* scratch) const = 0;

protected:
    void put_message_first(size_t k)
    {
        d_message_columns.resize(k);
        std::iota(d_message_columns.begin(), d_message_columns.end(), 0);
    }

    std::vector<uint32_t> d_message_columns;
};

/// For the parity structure of 802.11 and WiMAX; null if the matrix lacks it.
std::unique_ptr<parity_solver> make_dual_diagonal_solver(const parity_check_matrix& matrix);

/// For the accumulator of DVB; null if the matrix lacks it.
std::unique_ptr<parity_solver> make_accumulator_solver(const parity_check_matrix& matrix);

/// For a quasi-cyclic matrix whose last columns are invertible and nearly triangular; or null.
std::unique_ptr<parity_solver> make_circulant_solver(const parity_check_matrix& matrix);

/// For any message columns, in any order, that leave the others of full rank.
std::unique_ptr<parity_solver> make_permuting_solver(const parity_check_matrix& matrix,
                                                     const std::vector<uint32_t>& message_columns);

/// For any matrix.
std::unique_ptr<parity_solver> make_triangular_solver(const parity_check_matrix& matrix);

} // namespace gr::softfec::ldpc
