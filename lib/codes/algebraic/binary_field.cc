// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/algebraic/binary_field.h"

#include "base/arithmetic.h"
#include "base/reject.h"

#include <algorithm>
#include <ios>
#include <utility>

namespace gr::softfec::algebraic {

binary_field::binary_field(uint32_t modulus)
    : d_period((1U << degree_of(modulus)) - 1), d_powers(4 * d_period + 1), d_logs(d_period + 1)
{
    d_logs[0] = 2 * d_period;
    uint32_t value = 1;
    for (uint32_t exponent = 0; exponent < d_period; ++exponent) {
        d_powers[exponent] = d_powers[exponent + d_period] = value;
        d_logs[value] = exponent;
        value = 2 * value > d_period ? 2 * value ^ modulus : 2 * value;
        if ((value == 1) != (exponent + 1 == d_period))
            reject("the field polynomial 0x", std::hex, modulus, " is not primitive");
    }
}

void binary_field::add_factor(polynomial& product, element value) const
{
    product.push_back(0);
    for (size_t i = product.size() - 1; i > 0; --i)
        product[i] ^= times(product[i - 1], value);
}

bool binary_field::locate_errors(const polynomial& syndromes, polynomial& locator,
                                 polynomial& scratch) const
{
    const size_t count = syndromes.size();
    const size_t erasures = locator.size() - 1;
    locator.resize(count + 1);
    scratch.resize(2 * (count + 1));
    // The locator before its length last changed, with that length and discrepancy.
    element* earlier = scratch.data();
    element* spare = earlier + count + 1;
    std::copy_n(locator.begin(), erasures + 1, earlier);
    size_t earlier_length = erasures;
    element earlier_discrepancy = 1;
    size_t length = erasures;
    size_t delay = 1;
    for (size_t step = erasures; step < count; ++step, ++delay) {
        element discrepancy = 0;
        for (size_t i = 0; i <= length; ++i)
            discrepancy ^= times(locator[i], syndromes[step - i]);
        if (discrepancy == 0)
            continue;
        const bool grows = 2 * length <= step + erasures;
        if (grows)
            std::copy_n(locator.begin(), length + 1, spare);
        const element factor = over(discrepancy, earlier_discrepancy);
        for (size_t i = 0; i <= earlier_length; ++i)
            locator[i + delay] ^= times(earlier[i], factor);
        if (grows) {
            std::swap(earlier, spare);
            earlier_length = std::exchange(length, step + 1 + erasures - length);
            earlier_discrepancy = discrepancy;
            delay = 0;
        }
    }
    locator.resize(length + 1);
    return 2 * length <= count + erasures && locator.back() != 0;
}

} // namespace gr::softfec::algebraic
