// SPDX-License-Identifier: GPL-3.0-or-later
// The search for the elements of one check.
//
// The binary image of a check of weight d is a code of length d p whose dual has only q words, so
// the MacWilliams identity gives its weights in about q d steps. Coordinate descent from random
// sets minimises them, lightest words first.

#include <gnuradio/softfec/nonbinary/construction.h>

#include "base/random.h"
#include "base/reject.h"
#include "codes/nonbinary/galois_field.h"

#include <algorithm>
#include <map>

namespace gr::softfec::nonbinary {
namespace {

using spectrum = decltype(row_set::words);

constexpr size_t max_weight = 256;
constexpr size_t sets_kept = 8;

class word_counter
{
public:
    word_counter(const galois_field& field, size_t weight)
        : d_period(field.period()), d_block_weights(2 * d_period), d_dual_weights(d_period)
    {
        // The dual words are numbered so that a higher exponent only shifts their weights.
        for (size_t shift = 0; shift < d_block_weights.size(); ++shift)
            for (size_t bit = 0; bit < field.bits(); ++bit)
                d_block_weights[shift] += field.power((shift + bit) % d_period) & 1;

        const auto length = static_cast<int64_t>(weight * field.bits());
        for (int64_t ones = 0; ones <= length; ++ones) {
            spectrum values{1, length - 2 * ones};
            for (size_t w = 2; w < values.size(); ++w) {
                const auto degree = static_cast<int64_t>(w);
                values[w] =
                    (values[1] * values[w - 1] - (length - degree + 2) * values[w - 2]) / degree;
            }
            d_krawtchouk.push_back(values);
        }
    }

    /// Puts an element into the row, or with a sign of -1 takes it out.
    void change(uint32_t exponent, int sign)
    {
        for (size_t word = 0; word < d_period; ++word)
            d_dual_weights[word] += sign * d_block_weights[word + exponent];
    }

    /// Of the row, with this as its last element.
    spectrum words_with(uint32_t exponent) const
    {
        spectrum sums = d_krawtchouk[0];
        for (size_t word = 0; word < d_period; ++word) {
            const spectrum& terms =
                d_krawtchouk[d_dual_weights[word] + d_block_weights[word + exponent]];
            for (size_t w = 0; w < sums.size(); ++w)
                sums[w] += terms[w];
        }
        for (int64_t& sum : sums)
            sum /= static_cast<int64_t>(d_period + 1);
        return sums;
    }

private:
    size_t d_period;
    std::vector<int> d_block_weights;
    std::vector<int> d_dual_weights;
    std::vector<spectrum> d_krawtchouk; ///< by the weight of a dual word
};

row_set descend(const galois_field& field, size_t weight, random_generator& random)
{
    word_counter counter(field, weight);
    row_set set{std::vector<uint32_t>(weight), {INT64_MAX}};
    for (uint32_t& exponent : set.exponents)
        counter.change(exponent = random.below(field.period()), 1);
    for (size_t place = 0, unchanged = 0; unchanged < weight; place = (place + 1) % weight) {
        ++unchanged;
        counter.change(set.exponents[place], -1);
        for (uint32_t exponent = 0; exponent < field.period(); ++exponent)
            if (const spectrum words = counter.words_with(exponent); words < set.words) {
                set.words = words;
                set.exponents[place] = exponent;
                unchanged = 1;
            }
        counter.change(set.exponents[place], 1);
    }
    return set;
}

/// A common factor does not change a check; this picks one of the equal sets.
std::vector<uint32_t> least_form(const galois_field& field, const std::vector<uint32_t>& exponents)
{
    std::vector<uint32_t> least;
    for (const uint32_t origin : exponents) {
        std::vector<uint32_t> form = exponents;
        for (uint32_t& exponent : form)
            exponent = field.quotient(exponent, origin);
        std::sort(form.begin(), form.end());
        least = least.empty() ? form : std::min(least, form);
    }
    return least;
}

} // namespace

std::vector<row_set> search_row_sets(size_t field_size, size_t weight)
{
    const galois_field& field = galois_field::of_size(field_size);
    require_range("the weight of a row", weight, size_t{1}, max_weight);
    random_generator random(weight);
    std::map<std::vector<uint32_t>, spectrum> found;
    for (size_t start = 0; start < std::max<size_t>(8, 1200 / weight); ++start) {
        const row_set set = descend(field, weight, random);
        found.emplace(least_form(field, set.exponents), set.words);
    }

    std::vector<row_set> sets;
    sets.reserve(found.size());
    for (const auto& [exponents, words] : found)
        sets.push_back({exponents, words});
    std::stable_sort(sets.begin(), sets.end(),
                     [](const row_set& a, const row_set& b) { return a.words < b.words; });
    sets.resize(std::min(sets.size(), sets_kept));
    return sets;
}

} // namespace gr::softfec::nonbinary
