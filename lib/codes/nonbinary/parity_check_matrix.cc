// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/nonbinary/parity_check_matrix.h>

#include "base/reject.h"
#include "codes/nonbinary/galois_field.h"

#include <algorithm>
#include <tuple>
#include <utility>

namespace gr::softfec::nonbinary {
namespace {

std::vector<ldpc::circulant> places_of(const std::vector<entry>& entries)
{
    std::vector<ldpc::circulant> places;
    places.reserve(entries.size());
    for (const entry& one : entries)
        places.push_back({one.row, one.column, 0});
    return places;
}

} // namespace

parity_check_matrix::parity_check_matrix(size_t field_size, size_t rows, size_t columns,
                                         std::vector<entry> entries)
    : d_symbol_bits(galois_field::of_size(field_size).bits()),
      d_pattern(rows, columns, 1, places_of(entries)), d_entries(std::move(entries)),
      d_row_starts(1)
{
    for (const entry& one : d_entries)
        require_range("an exponent", one.exponent, size_t{0}, field_size - 2);
    std::sort(d_entries.begin(), d_entries.end(), [](const entry& a, const entry& b) {
        return std::tie(a.row, a.column) < std::tie(b.row, b.column);
    });
    for (size_t row = 0; row < rows; ++row)
        d_row_starts.push_back(d_row_starts.back() + d_pattern.row(row).size());
}

parity_check_matrix parity_check_matrix::transposed() const
{
    std::vector<entry> swapped = d_entries;
    for (entry& one : swapped)
        std::swap(one.row, one.column);
    return {field_size(), columns(), rows(), std::move(swapped)};
}

ldpc::parity_check_matrix parity_check_matrix::binary_image() const
{
    const galois_field& field = galois_field::of_size(field_size());
    const uint32_t bits = symbol_bits();
    std::vector<ldpc::circulant> ones;
    for (const entry& one : d_entries) {
        // Column j of the block is the element times x^j.
        for (uint32_t j = 0; j < bits; ++j)
            for (uint32_t i = 0; i < bits; ++i)
                if ((field.times(one.exponent)[1 << j] >> i & 1) != 0)
                    ones.push_back({one.row * bits + i, one.column * bits + j, 0});
        if (ones.size() > ldpc::parity_check_matrix::max_ones)
            reject("the binary image would have more than ", ldpc::parity_check_matrix::max_ones,
                   " ones");
    }
    return {rows() * bits, columns() * bits, 1, std::move(ones)};
}

} // namespace gr::softfec::nonbinary
