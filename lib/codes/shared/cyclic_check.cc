// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/shared/cyclic_check.h"

#include "base/bit_packing.h"

namespace gr::softfec {
namespace {

template <size_t Words>
void shift_up(std::array<uint64_t, Words>& value, unsigned places)
{
    for (size_t i = 0; i < Words; ++i)
        value[i] = value[i] << places | (i + 1 < Words ? value[i + 1] >> (64 - places) : 0);
}

template <size_t Words>
void add(std::array<uint64_t, Words>& sum, const std::array<uint64_t, Words>& term)
{
    for (size_t i = 0; i < Words; ++i)
        sum[i] ^= term[i];
}

} // namespace

template <size_t Words>
cyclic_check<Words>::cyclic_check(const std::vector<uint8_t>& generator)
    : d_degree(generator.size()), d_tables(slices)
{
    for (size_t place = 0; place < d_degree; ++place)
        d_generator[place / 64] |= uint64_t{generator[place]} << (63 - place % 64);
    remainder power = d_generator;
    for (size_t slice = slices; slice-- > 0;)
        for (size_t bit = 1; bit < 256; bit *= 2, power = after_bit(power, 0))
            for (size_t lower = 0; lower < bit; ++lower)
                add(d_tables[slice][bit + lower] = d_tables[slice][lower], power);
}

template <size_t Words>
auto cyclic_check<Words>::after_bit(remainder value, uint8_t bit) const -> remainder
{
    const bool overflows = bit_of(value, 0) != bit;
    shift_up(value, 1);
    if (overflows)
        add(value, d_generator);
    return value;
}

template <size_t Words>
auto cyclic_check<Words>::of_message(const uint8_t* bits, size_t count) const -> remainder
{
    remainder value{};
    for (; count >= 8 * slices; count -= 8 * slices, bits += 8 * slices) {
        std::array<uint8_t, slices> bytes{};
        pack_message(bits, 8 * slices, bytes.data());
        const uint64_t top = value[0];
        shift_up(value, 8 * slices);
        for (size_t slice = 0; slice < slices; ++slice)
            add(value, d_tables[slice][(top >> (56 - 8 * slice) & 0xff) ^ bytes[slice]]);
    }
    for (size_t i = 0; i < count; ++i)
        value = after_bit(value, bits[i]);
    return value;
}

template <size_t Words>
void cyclic_check<Words>::append(uint8_t* bits, size_t count) const
{
    const remainder value = of_message(bits, count);
    for (size_t place = 0; place < d_degree; ++place)
        bits[count + place] = bit_of(value, place);
}

template <size_t Words>
auto cyclic_check<Words>::syndrome(const uint8_t* bits, size_t count) const -> remainder
{
    remainder value = of_message(bits, count - d_degree);
    for (size_t place = 0; place < d_degree; ++place)
        value[place / 64] ^= uint64_t{bits[count - d_degree + place]} << (63 - place % 64);
    return value;
}

template class cyclic_check<1>;
template class cyclic_check<3>;

crc make_crc(size_t degree, uint64_t polynomial)
{
    std::vector<uint8_t> coefficients;
    while (degree-- > 0)
        coefficients.push_back(polynomial >> degree & 1);
    return crc(coefficients);
}

} // namespace gr::softfec
