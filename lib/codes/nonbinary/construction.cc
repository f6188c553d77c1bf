// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/nonbinary/construction.h>

#include "base/names.h"
#include "base/random.h"
#include "base/reject.h"
#include "codes/nonbinary/galois_field.h"
#include "codes/nonbinary/short_cycles.h"

#include <gnuradio/softfec/nonbinary/code.h>

#include <algorithm>
#include <map>
#include <utility>

namespace gr::softfec::nonbinary {
namespace {

/// Gives each row a good set, and shuffles the sets until the short cycles have full rank. A cycle
/// that lacks it carries a codeword of its own few columns.
class element_placer
{
public:
    element_placer(const parity_check_matrix& matrix, uint64_t seed)
        : d_matrix(matrix), d_entries(matrix.entries()), d_random(seed),
          d_cycles(short_cycles(matrix)), d_cycles_of(matrix.rows())
    {
        for (const cycle& edges : d_cycles)
            for (size_t i = 0; i < edges.size(); i += 2)
                d_cycles_of[d_entries[edges[i]].row].push_back(&edges);
    }

    std::vector<entry> place()
    {
        constexpr int rounds = 20;
        constexpr int tries = 30;
        for (size_t row = 0; row < d_matrix.rows(); ++row)
            draw(row);
        for (int round = 0; round < rounds; ++round)
            for (size_t row = 0; row < d_matrix.rows(); ++row)
                improve(row, tries);
        return d_entries;
    }

private:
    /// One of the sets that tie with the best in distance and in the number of words at it.
    void draw(size_t row)
    {
        const size_t first = d_matrix.row_start(row);
        const size_t weight = d_matrix.row_start(row + 1) - first;
        if (weight == 0)
            return;
        std::vector<row_set>& sets = d_sets[weight];
        if (sets.empty()) {
            sets = search_row_sets(d_matrix.field_size(), weight);
            const auto best = sets[0].words;
            const auto distance = std::find_if(best.begin() + 1, best.end() - 1,
                                               [](int64_t words) { return words != 0; });
            while (!std::equal(best.begin(), distance + 1, sets.back().words.begin()))
                sets.pop_back();
        }
        const row_set& set = sets[d_random.below(sets.size())];
        for (size_t i = 0; i < weight; ++i) {
            d_entries[first + i].exponent = set.exponents[i];
            std::swap(d_entries[first + i].exponent,
                      d_entries[first + d_random.below(i + 1)].exponent);
        }
    }

    /// The row's cycles without full rank; one counts as much as 64 that are two edges longer.
    size_t defects(size_t row) const
    {
        const auto period = static_cast<long>(d_matrix.field_size() - 1);
        size_t sum = 0;
        for (const cycle* edges : d_cycles_of[row]) {
            long turn = 0;
            for (size_t i = 0; i < edges->size(); i += 2)
                turn += long{d_entries[(*edges)[i]].exponent} - d_entries[(*edges)[i + 1]].exponent;
            if (turn % period == 0)
                sum += size_t{1} << 3 * (d_cycles.back().size() - edges->size());
        }
        return sum;
    }

    void improve(size_t row, int tries)
    {
        entry* const first = d_entries.data() + d_matrix.row_start(row);
        entry* const last = d_entries.data() + d_matrix.row_start(row + 1);
        for (size_t least = defects(row); least != 0 && tries > 0; --tries) {
            const std::vector<entry> before(first, last);
            draw(row);
            if (const size_t now = defects(row); now <= least)
                least = now;
            else
                std::copy(before.begin(), before.end(), first);
        }
    }

    const parity_check_matrix& d_matrix;
    std::vector<entry> d_entries;
    random_generator d_random;
    std::vector<cycle> d_cycles;
    std::vector<std::vector<const cycle*>> d_cycles_of;
    std::map<size_t, std::vector<row_set>> d_sets;
};

} // namespace

element_choice parse_element_choice(const std::string& name)
{
    constexpr std::array<named<element_choice>, 2> names{
        {{"binary-image", element_choice::binary_image}, {"random", element_choice::random}}};
    return value_named("choice of elements", name, names);
}

parity_check_matrix with_elements(const ldpc::parity_check_matrix& pattern, size_t field_size,
                                  element_choice choice, uint64_t seed)
{
    const galois_field& field = galois_field::of_size(field_size);
    random_generator random(seed);
    std::vector<entry> entries;
    for (uint32_t row = 0; row < pattern.rows(); ++row)
        for (const uint32_t column : pattern.row(row))
            entries.push_back({row, column, static_cast<uint32_t>(random.below(field.period()))});
    parity_check_matrix matrix(field_size, pattern.rows(), pattern.columns(), std::move(entries));
    if (choice == element_choice::random || field_size == 2)
        return matrix;
    return {field_size, pattern.rows(), pattern.columns(), element_placer(matrix, seed).place()};
}

parity_check_matrix with_message_first(const parity_check_matrix& matrix)
{
    const std::vector<uint32_t> message = code(matrix).message_columns();
    std::vector<entry> entries = matrix.entries();
    for (entry& one : entries) {
        const auto place = std::lower_bound(message.begin(), message.end(), one.column);
        const bool in_message = place != message.end() && *place == one.column;
        one.column = in_message ? place - message.begin() : one.column + (message.end() - place);
    }
    return {matrix.field_size(), matrix.rows(), matrix.columns(), std::move(entries)};
}

parity_check_matrix dispersed(const parity_check_matrix& matrix)
{
    const uint32_t size = matrix.field_size() - 1;
    require_range("the number of entries after dispersion", matrix.entries().size() * size,
                  size_t{1}, ldpc::parity_check_matrix::max_ones);
    std::vector<entry> entries;
    for (const entry& one : matrix.entries())
        for (uint32_t row = 0; row < size; ++row) {
            const uint32_t exponent = (one.exponent + row) % size;
            entries.push_back({one.row * size + row, one.column * size + exponent, exponent});
        }
    return {matrix.field_size(), matrix.rows() * size, matrix.columns() * size, std::move(entries)};
}

} // namespace gr::softfec::nonbinary
