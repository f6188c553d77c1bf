// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/nonbinary/galois_field.h"

#include "base/reject.h"

#include <array>

namespace gr::softfec::nonbinary {

galois_field::galois_field(size_t bits) : d_bits(bits), d_exponents(size())
{
    constexpr std::array<unsigned, 8> primitive_polynomials{03,  07,   013,  023,
                                                            045, 0103, 0211, 0435};
    const auto times_alpha = [&](unsigned element) -> uint8_t {
        return element << 1 ^ (element >> (bits - 1)) * primitive_polynomials[bits - 1];
    };
    d_products.resize(period() * size());
    for (size_t i = 0; i < d_products.size(); ++i)
        d_products[i] = i < size() ? i : times_alpha(d_products[i - size()]);
    for (uint32_t exponent = 0; exponent < period(); ++exponent)
        d_exponents[power(exponent)] = exponent;
}

const galois_field& galois_field::of_size(size_t size)
{
    static const std::array fields{galois_field(1), galois_field(2), galois_field(3),
                                   galois_field(4), galois_field(5), galois_field(6),
                                   galois_field(7), galois_field(8)};
    for (const galois_field& field : fields)
        if (field.size() == size)
            return field;
    reject("the field size must be 2, 4, 8, 16, 32, 64, 128 or 256, not ", size);
}

} // namespace gr::softfec::nonbinary
