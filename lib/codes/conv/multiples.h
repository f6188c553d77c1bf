// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/conv/general_code.h"

#include <gnuradio/softfec/conv/check_search.h>

namespace gr::softfec::conv {

/// Visits each multiple of the basic check, up to a degree, that is not merely a delayed one.
template <class Visitor>
void for_multiples(const general_code& code, size_t max_degree, const Visitor& visit)
{
    const polynomial_pair basic = basic_check(code);
    polynomial_pair check = basic;
    visit(check);
    // In Gray-code order, each multiplier differs from the last in one coefficient.
    for (uint64_t index = 1; index < uint64_t{1} << (max_degree - code.memory); ++index) {
        const int power = __builtin_ctzll(index) + 1;
        check = {check[0] ^ basic[0] << power, check[1] ^ basic[1] << power};
        visit(check);
    }
}

/// As for the class `code`.
std::vector<found_check> search_checks(const general_code& code, size_t max_degree);

} // namespace gr::softfec::conv
