// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/conv/general_code.h"

#include "base/names.h"
#include "base/reject.h"
#include "base/remark.h"
#include "codes/conv/polynomial.h"

#include <algorithm>
#include <functional>
#include <ios>
#include <numeric>

namespace gr::softfec::conv {
namespace {

constexpr size_t max_pattern = 256;
constexpr int64_t usual_k = 1024;
constexpr std::array<named<frame_mode>, 4> mode_names{{{"terminated", frame_mode::terminated},
                                                       {"tail-biting", frame_mode::tail_biting},
                                                       {"truncated", frame_mode::truncated},
                                                       {"stream", frame_mode::stream}}};

int memory_of(const std::vector<uint64_t>& generators)
{
    return degree_of(
        std::accumulate(generators.begin(), generators.end(), uint64_t{0}, std::bit_or()));
}

/// Turns the textbook's order of bits into ours, and back.
std::vector<uint64_t> mirrored(const std::vector<uint64_t>& generators)
{
    const int memory = memory_of(generators);
    std::vector<uint64_t> mirror(generators.size());
    for (size_t i = 0; i < generators.size(); ++i)
        for (int bit = 0; bit <= memory; ++bit)
            mirror[i] |= (generators[i] >> bit & 1) << (memory - bit);
    return mirror;
}

std::string in_octal(const std::vector<uint64_t>& numbers)
{
    std::ostringstream text;
    for (size_t i = 0; i < numbers.size(); ++i)
        text << (i == 0 ? "" : "/") << std::oct << numbers[i];
    return text.str();
}

std::vector<uint64_t> textbook_generators(const options& given)
{
    const auto groups = given.octal_groups("g");
    if (groups.size() != 1)
        reject("conv needs octal generators, as in conv:g=171/133");
    const std::vector<uint64_t>& generators = groups.front();
    if (std::count(generators.begin(), generators.end(), 0) != 0)
        reject("a generator cannot be 0");
    check_trellis_size(memory_of(generators) + 1, generators.size());
    const std::vector<uint64_t> ours = mirrored(generators);
    const auto common = [](uint64_t a, uint64_t b) { return extended_euclid({a, b}).gcd; };
    if (std::accumulate(ours.begin(), ours.end(), ours.front(), common) != 1)
        reject("the generators ", in_octal(generators),
               " share a factor, so the code is catastrophic");
    return generators;
}

std::string digits_of(const options& given, const std::string& key, const std::string& otherwise)
{
    std::string digits = given.text(key, otherwise);
    digits.erase(std::remove(digits.begin(), digits.end(), '/'), digits.end());
    if (digits.empty() || digits.size() > max_pattern ||
        digits.find_first_not_of("01") != std::string::npos)
        reject(key, " takes 1 to ", max_pattern, " digits 0 and 1, not '", digits.substr(0, 40),
               "'");
    return digits;
}

frame_sizes punctured_by(const std::string& pattern, size_t outputs)
{
    frame_sizes sizes{outputs, pattern};
    while (sizes.pattern.size() % outputs != 0)
        sizes.pattern += pattern;
    if (const code_rate rate = sizes.period(); rate.denominator <= rate.numerator)
        reject("the pattern ", pattern, " sends ", rate.denominator, " bits for ", rate.numerator,
               " message bits, which leaves no redundancy");
    return sizes;
}

} // namespace

uint32_t general_code::outputs_of(uint64_t history) const
{
    uint32_t bits = inverted;
    for (size_t i = 0; i < generators.size(); ++i)
        bits ^= (odd_parity(history & generators[i]) ? 1U : 0U) << i;
    return bits;
}

void check_trellis_size(size_t constraint_length, size_t outputs)
{
    require_range("the constraint length", constraint_length, size_t{3}, max_trellis_memory + 1);
    require_range("the number of generators", outputs, size_t{2}, max_outputs);
}

general_code generalised(const code& classic)
{
    return {classic.name(),
            {classic.generators()[0], classic.generators()[1]},
            0,
            classic.memory(),
            frame_mode::terminated,
            {2, classic.pattern(), classic.memory()},
            classic.k()};
}

std::optional<code> classic_form(const general_code& general)
{
    if (general.generators.size() != 2 || general.mode != frame_mode::terminated ||
        general.start_state != 0 || general.end_state != 0U ||
        memory_of(general.generators) != static_cast<int>(general.memory))
        return std::nullopt;
    try {
        return code({general.generators[0], general.generators[1]}, general.sizes.pattern,
                    general.k);
    } catch (const std::invalid_argument&) {
        return std::nullopt;
    }
}

general_code parse_general_code(const options& given)
{
    const std::vector<uint64_t> textbook = textbook_generators(given);
    const size_t outputs = textbook.size();
    const std::string pattern = digits_of(given, "puncture", "1");
    const std::string inversion = digits_of(given, "invert", std::string(outputs, '0'));
    if (inversion.size() != outputs)
        reject("invert has a digit for each of the ", outputs, " generators; '", inversion,
               "' does not");

    general_code code{"conv:g=" + in_octal(textbook), mirrored(textbook)};
    remark_if_mirrored(code.name, code.generators);
    for (size_t i = 0; i < outputs; ++i)
        code.inverted |= (inversion[i] == '1' ? 1U : 0U) << i;
    code.memory = memory_of(textbook);
    code.mode = value_named("mode", given.text("mode", "terminated"), mode_names);
    code.sizes = punctured_by(pattern, outputs);
    code.sizes.tail = code.mode == frame_mode::terminated ? code.memory : 0;
    const size_t period = code.mode == frame_mode::stream ? code.sizes.period().numerator : 1;
    code.k = given.integer("k", static_cast<int64_t>(round_up(usual_k, period)), 1, code::max_k);
    if (code.sizes.n_for(code.k) < code.k)
        reject("the pattern ", pattern, " sends fewer than k = ", code.k, " bits of a frame");

    if (code.mode != frame_mode::terminated)
        code.name += ",mode=" + name_of(code.mode, mode_names);
    if (pattern.find('0') != std::string::npos)
        code.name += ",puncture=" + pattern;
    if (code.inverted != 0)
        code.name += ",invert=" + inversion;
    return code;
}

void remark_if_mirrored(const std::string& spelling, const std::vector<uint64_t>& generators)
{
    static const std::vector<std::vector<uint64_t>> well_known{
        {023, 035}, {0171, 0133}, {0133, 0171, 0165}, {0561, 0753}, {0557, 0663, 0711}};
    for (const auto& textbook : well_known)
        if (std::is_permutation(generators.begin(), generators.end(), textbook.begin(),
                                textbook.end()))
            remark(spelling,
                   " is the mirror image of a well-known code, and cannot decode it; that code is "
                   "conv:g=",
                   in_octal(generators));
}

} // namespace gr::softfec::conv
