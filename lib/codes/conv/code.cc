// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/conv/code.h>

#include "base/names.h"
#include "base/reject.h"
#include "codes/conv/general_code.h"
#include "codes/conv/polynomial.h"
#include "codes/conv/puncturing.h"

#include <strings.h>

#include <charconv>
#include <ios>
#include <system_error>

namespace gr::softfec::conv {
namespace {

constexpr int max_memory = 16;

void check_generators(const polynomial_pair& generators)
{
    for (const uint64_t generator : generators)
        if (generator == 0 || degree_of(generator) > max_memory)
            reject("a generator must have a degree from 0 to ", max_memory, ", not be octal ",
                   std::oct, generator);
    if (const uint64_t common = extended_euclid(generators).gcd; common != 1)
        reject("the generators (octal ", std::oct, generators[0], " and ", generators[1],
               ") share the factor ", common, ", so the code is catastrophic or delayed");
    if (generators[0] == generators[1])
        reject("the generators have no memory");
}

void check_pattern(const std::string& pattern)
{
    if (pattern.empty() || pattern.size() % 2 != 0 || pattern.size() > max_short_pattern ||
        pattern.find_first_not_of("01") != std::string::npos)
        reject("a puncturing pattern has an even number, up to ", max_short_pattern,
               ", of 0s and 1s; '", pattern, "' does not");
    if (const puncturing kept({2, pattern}); kept.weight() <= kept.period())
        reject("the pattern ", pattern, " sends ", kept.weight(), " bits for ", kept.period(),
               " message bits, which leaves no redundancy");
}

code parse(const std::string& name, size_t k)
{
    constexpr std::string_view prefix = "conv-";
    if (std::count(name.begin(), name.end(), '-') != 3 ||
        ::strncasecmp(name.c_str(), prefix.data(), prefix.size()) != 0)
        return {wifi_generators,
                std::string(value_named("convolutional code", name, wifi_patterns)), k};
    std::string_view rest = std::string_view(name).substr(prefix.size());
    polynomial_pair generators{};
    for (uint64_t& generator : generators) {
        const std::string_view digits = rest.substr(0, rest.find('-'));
        const auto [end, error] = std::from_chars(digits.begin(), digits.end(), generator, 8);
        if (error != std::errc() || end != digits.end())
            reject("a generator is an octal number, and '", digits, "' is not");
        rest.remove_prefix(digits.size() + 1);
    }
    code parsed(generators, std::string(rest), k);
    remark_if_mirrored(name, {generators[0], generators[1]});
    return parsed;
}

} // namespace

code::code(const polynomial_pair& generators, std::string pattern, size_t k)
    : d_generators(generators), d_pattern(std::move(pattern)), d_k(k)
{
    check_generators(d_generators);
    check_pattern(d_pattern);
    require_range("the frame length k", k, size_t{1}, max_k);
    d_n = frame_sizes{2, d_pattern, memory()}.n_for(k);
}

code::code(const std::string& name, size_t k) : code(parse(name, k)) {}

code::code(code_rate rate, size_t k)
    : code("conv-" + std::to_string(rate.numerator) + "/" + std::to_string(rate.denominator), k)
{
}

size_t code::memory() const
{
    return degree_of(d_generators[0] | d_generators[1]);
}

std::string code::name() const
{
    for (const auto& [name, pattern] : wifi_patterns)
        if (d_generators == wifi_generators && d_pattern == pattern)
            return std::string(name);
    std::ostringstream text;
    text << "conv-" << std::oct << d_generators[0] << '-' << d_generators[1] << '-' << d_pattern;
    return text.str();
}

} // namespace gr::softfec::conv
