// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/algebraic/bch.h"

#include <algorithm>
#include <set>

namespace gr::softfec::algebraic {
namespace {

using polynomial = binary_field::polynomial;

std::vector<uint8_t> generator_of(const binary_field& field, size_t errors)
{
    std::set<size_t> roots;
    for (size_t first = 1; first < 2 * errors; first += 2)
        for (size_t root = first; roots.insert(root).second;)
            root = 2 * root % field.period();
    polynomial reversed{1};
    for (const size_t root : roots)
        field.add_factor(reversed, field.power(root));
    return {reversed.begin() + 1, reversed.end()};
}

} // namespace

bch::bch(uint32_t field_modulus, size_t errors)
    : d_field(field_modulus), d_errors(errors), d_check(generator_of(d_field, errors))
{
}

/// Whether all its roots lie in the field, and differ: then it divides x^(2^m) + x. That is far
/// quicker to tell than to search for them.
bool bch::splits(const polynomial& locator) const
{
    const size_t degree = locator.size() - 1;
    if (degree < 2)
        return true;
    polynomial x(degree);
    x[1] = 1;
    polynomial power = x;
    for (size_t exponent = 1; exponent <= d_field.period(); exponent *= 2) {
        polynomial square(2 * degree - 1);
        for (size_t i = 0; i < degree; ++i)
            square[2 * i] = d_field.times(power[i], power[i]);
        for (size_t top = square.size() - 1; top >= degree; --top) {
            const auto factor = d_field.over(square[top], locator.back());
            for (size_t i = 0; i < degree; ++i)
                square[top - degree + i] ^= d_field.times(factor, locator[i]);
        }
        std::copy_n(square.begin(), degree, power.begin());
    }
    return power == x;
}

bool bch::correct(uint8_t* word, size_t length) const
{
    const auto remainder = d_check.syndrome(word, length);
    if (remainder == cyclic_check<3>::remainder{})
        return true;
    polynomial syndromes(2 * d_errors);
    for (size_t place = 0; place < check_bits(); ++place)
        if (cyclic_check<3>::bit_of(remainder, place) != 0)
            for (size_t j = 0; j < syndromes.size(); ++j)
                syndromes[j] ^= d_field.power((j + 1) * (check_bits() - 1 - place));
    polynomial locator{1};
    polynomial scratch;
    if (!d_field.locate_errors(syndromes, locator, scratch) || !splits(locator))
        return false;

    // Chien's search, from the first bit on.
    const size_t errors = locator.size() - 1;
    polynomial steps;
    for (size_t i = 0; i <= errors; ++i) {
        locator[i] = d_field.over(locator[i], d_field.power(i * length));
        steps.push_back(d_field.power(i));
    }
    std::vector<size_t> wrong;
    for (size_t place = 0; place < length && wrong.size() < errors; ++place) {
        binary_field::element sum = 0;
        for (size_t i = 0; i <= errors; ++i)
            sum ^= locator[i] = d_field.times(locator[i], steps[i]);
        if (sum == 0)
            wrong.push_back(place);
    }
    if (wrong.size() < errors)
        return false;
    for (const size_t place : wrong)
        word[place] ^= 1;
    return true;
}

} // namespace gr::softfec::algebraic
