// SPDX-License-Identifier: GPL-3.0-or-later
// CCSDS 131.0-B-5, section 6.

#include "codes/shared/code_spec.h"
#include "codes/turbo/parallel_code.h"

namespace gr::softfec::ccsds {
namespace {

const std::vector<size_t> sizes{1784, 3568, 7136, 8920};
const std::vector<size_t> inverse_rates{2, 3, 4, 6};

// The coefficient of D^i is in bit i.
constexpr unsigned g0 = 0b11001;
constexpr unsigned g1 = 0b11011;
constexpr unsigned g2 = 0b10101;
constexpr unsigned g3 = 0b11111;

/// With the standard's letters, but counted from 0.
uint32_t interleaved(size_t s, size_t k)
{
    constexpr std::array<size_t, 8> primes{31, 37, 43, 47, 53, 59, 61, 67};
    constexpr size_t k1 = 8;
    const size_t k2 = k / k1;
    const size_t m = s % 2;
    const size_t i = s / (2 * k2);
    const size_t j = s / 2 - i * k2;
    const size_t t = (19 * i + 1) % (k1 / 2);
    const size_t c = (primes[t % primes.size()] * j + 21 * m) % k2;
    return 2 * (t + c * k1 / 2 + 1) - m - 1;
}

code_family::definition open(const std::string& name, const options& /*given*/)
{
    const std::vector<size_t> numbers =
        numbers_in(name, "ccsds-turbo-#-1/#", "ccsds-turbo-1784-1/4");
    const size_t k = numbers[0];
    const size_t outputs = numbers[1];
    require_among("the size of CCSDS's turbo code", k, sizes);
    require_among("the inverse of its rate", outputs, inverse_rates);
    turbo::parallel_code code{name, g0, {{{g1}, {g1}}}};
    if (outputs == 4)
        code.parities[0] = {g2, g3};
    if (outputs == 6)
        code.parities = {{{g1, g2, g3}, {g1, g3}}};
    for (size_t step = 0; step < k; ++step)
        code.interleaver.push_back(interleaved(step, k));
    for (uint32_t step = 0; step < code.steps(); ++step) {
        code.sent.push_back({0, 0, step});
        for (const uint8_t encoder : {0, 1})
            for (size_t j = 1; j <= code.parities[encoder].size(); ++j)
                if (outputs > 2 || step % 2 == encoder)
                    code.sent.push_back({encoder, static_cast<uint8_t>(j), step});
    }
    return turbo::definition_of(code);
}

code_family family()
{
    code_family family = turbo::parallel_family();
    family.name = "ccsds-turbo";
    family.description = "CCSDS's turbo codes, by their message size and rate";
    family.prefixes = {"ccsds-turbo"};
    family.open = open;
    for (const size_t k : sizes)
        for (const size_t outputs : inverse_rates)
            family.members.push_back(
                {"ccsds-turbo-" + std::to_string(k) + "-1/" + std::to_string(outputs),
                 std::to_string(k) + " bits to " + std::to_string((k + 4) * outputs)});
    return family;
}

const bool registered = register_family(family());

} // namespace
} // namespace gr::softfec::ccsds
