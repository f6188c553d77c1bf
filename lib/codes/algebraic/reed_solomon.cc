// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/algebraic/reed_solomon.h"

#include <algorithm>
#include <cstring>

namespace gr::softfec::algebraic {
namespace {

/// CCSDS 131.0-B: what bits 0 to 7 of a conventional byte become.
constexpr std::array<uint8_t, 8> dual_basis{0x7b, 0xaf, 0x99, 0xfa, 0x86, 0xec, 0xef, 0x8d};

} // namespace

reed_solomon::reed_solomon(const reed_solomon_code& code, instruction_set set)
    : d_code(code), d_field(code.field), d_parity(parity_matrix(set)),
      d_syndrome(
          d_field, code.n, code.parity(),
          [&](size_t place, size_t j) {
              return d_field.power(locator_of(place) * (code.first + j));
          },
          set),
      d_powers(
          d_field, code.parity() + 1, code.n,
          [&](size_t i, size_t place) { return d_field.power((255 - locator_of(place)) * i); },
          set),
      d_syndromes(code.parity())
{
    for (size_t value = 0; value < 256; ++value) {
        for (size_t bit = 0; bit < 8; ++bit)
            if ((value >> bit & 1) != 0)
                d_to_sent[value] ^= code.dual_basis ? dual_basis[bit] : 1 << bit;
        d_from_sent[d_to_sent[value]] = value;
    }
}

/// The remainders of the powers of x, each from the one before.
byte_matrix reed_solomon::parity_matrix(instruction_set set) const
{
    const size_t parity = d_code.parity();
    binary_field::polynomial generator{1}; // the highest power first
    for (size_t j = 0; j < parity; ++j)
        d_field.add_factor(generator, d_field.power(d_code.step * (d_code.first + j)));
    std::vector<word> rows(d_code.k + 1);
    rows.back()[0] = 1;
    for (size_t place = d_code.k; place-- > 0;)
        for (size_t j = 0; j < parity; ++j)
            rows[place][j] =
                rows[place + 1][j + 1] ^ d_field.times(rows[place + 1][0], generator[j + 1]);
    return {d_field, d_code.k, parity, [&](size_t place, size_t j) { return rows[place][j]; }, set};
}

reed_solomon::word reed_solomon::conventional(const word& bytes, size_t count) const
{
    word result = bytes;
    for (size_t i = 0; d_code.dual_basis && i < count; ++i)
        result[i] = d_from_sent[bytes[i]];
    return result;
}

void reed_solomon::encode(word& bytes) const
{
    word parity;
    d_parity.combine(conventional(bytes, d_code.k).data(), d_code.k, parity.data());
    for (size_t j = 0; j < d_code.parity(); ++j)
        bytes[d_code.k + j] = d_to_sent[parity[j]];
}

void reed_solomon::receive(const word& bytes)
{
    word sums;
    d_syndrome.combine(conventional(bytes, d_code.n).data(), d_code.n, sums.data());
    std::copy_n(sums.begin(), d_syndromes.size(), d_syndromes.begin());
}

bool reed_solomon::correct(const uint8_t* erased, size_t erasures, word& bytes)
{
    if (std::all_of(d_syndromes.begin(), d_syndromes.end(), [](auto sum) { return sum == 0; }))
        return true;
    d_locator.assign(1, 1);
    for (size_t i = 0; i < erasures; ++i)
        d_field.add_factor(d_locator, d_field.power(locator_of(erased[i])));
    if (!d_field.locate_errors(d_syndromes, d_locator, d_scratch))
        return false;

    // A root among the places that a shortened code does not send is a failure too.
    const size_t count = d_locator.size() - 1;
    word factors{};
    word values;
    std::copy(d_locator.begin(), d_locator.end(), factors.begin());
    d_powers.combine(factors.data(), count + 1, values.data());
    word places;
    size_t found = 0;
    for (const void* root = std::memchr(values.data(), 0, d_code.n); root; ++found) {
        const size_t place = static_cast<const uint8_t*>(root) - values.data();
        places[found] = place;
        root = std::memchr(&values[place + 1], 0, d_code.n - place - 1);
    }
    if (found != count)
        return false;

    // Forney's formula. The locator's odd terms are its derivative, times x.
    for (size_t i = 0; i <= count; i += 2)
        factors[i] = 0;
    word slopes;
    d_powers.combine(factors.data(), count + 1, slopes.data());
    for (size_t i = 0; i < count; ++i) {
        uint8_t term = 0;
        for (size_t j = 0; j <= i; ++j)
            term ^= d_field.times(d_locator[j], d_syndromes[i - j]);
        factors[i] = term;
    }
    d_powers.combine(factors.data(), count, values.data());
    for (size_t i = 0; i < count; ++i) {
        const size_t place = places[i];
        const auto divisor =
            d_field.times(slopes[place], d_field.power(locator_of(place) * d_code.first));
        bytes[place] ^= d_to_sent[d_field.over(values[place], divisor)];
    }
    return true;
}

} // namespace gr::softfec::algebraic
