// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/conv/check_search.h>

#include "base/reject.h"
#include "codes/conv/multiples.h"
#include "codes/conv/polynomial.h"
#include "codes/conv/puncturing.h"

#include <algorithm>
#include <tuple>

namespace gr::softfec::conv {
namespace {

constexpr size_t max_multiplier_degree = 28;
constexpr size_t max_results = size_t{1} << 20;

} // namespace

size_t count_four_cycles(const polynomial_pair& check)
{
    // Two checks, some time apart, close a four-cycle through each pair of bits that they share.
    size_t cycles = 0;
    for (int apart = 1; apart <= degree_of(check[0] | check[1]); ++apart) {
        const size_t shared =
            weight_of(check[0] & check[0] >> apart) + weight_of(check[1] & check[1] >> apart);
        cycles += shared * (shared - 1) / 2;
    }
    return cycles;
}

std::vector<found_check> search_checks(const general_code& code, size_t max_degree)
{
    require_range("the degree", max_degree, code.memory, code.memory + max_multiplier_degree);
    const puncturing pattern(code.sizes);
    std::vector<polynomial_pair> punctured(pattern.period());
    for (size_t phase = 0; phase < punctured.size(); ++phase)
        punctured[phase] = pattern.punctured_delays(phase);

    std::vector<found_check> found;
    for_multiples(code, max_degree, [&](const polynomial_pair& check) {
        std::vector<size_t> lone;
        for (size_t phase = 0; phase < punctured.size(); ++phase) {
            const uint64_t first = check[0] & punctured[phase][0];
            const uint64_t second = check[1] & punctured[phase][1];
            const uint64_t both = first | second;
            if ((first == 0) != (second == 0) && (both & (both - 1)) == 0)
                lone.push_back(pattern.place_of(first == 0 ? 1 : 0, phase, degree_of(both)));
        }
        if (lone.empty() && pattern.weight() < pattern.length())
            return;
        if (found.size() == max_results)
            reject("more than ", max_results, " checks qualify; lower the degree");
        std::sort(lone.begin(), lone.end());
        lone.erase(std::unique(lone.begin(), lone.end()), lone.end());
        found.push_back({check, static_cast<size_t>(degree_of(check[0] | check[1])),
                         weight_of(check[0]) + weight_of(check[1]), count_four_cycles(check),
                         std::move(lone)});
    });
    std::sort(found.begin(), found.end(), [](const found_check& a, const found_check& b) {
        return std::tie(a.four_cycles, a.degree, a.polynomials) <
               std::tie(b.four_cycles, b.degree, b.polynomials);
    });
    return found;
}

std::vector<found_check> search_checks(const code& code, size_t max_degree)
{
    return search_checks(generalised(code), max_degree);
}

} // namespace gr::softfec::conv
