// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/conv/general_code.h"

#include "base/names.h"
#include "base/reject.h"
#include "base/remark.h"
#include "codes/conv/polynomial.h"
#include "codes/conv/puncturing.h"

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
    // Python's numbers are values, and one with an 8 or a 9 can be nothing else.
    if (const auto& [typed, is_decimal] = given.entries().at("g");
        is_decimal && typed.find_first_of("89") == std::string::npos &&
        typed != in_octal(generators))
        remark("the generators ", typed, " are taken as decimal numbers, which are ",
               in_octal(generators), " in octal; to be sure, give the octal digits as text: g=\"",
               typed, "\" or g=\"", in_octal(generators), "\"");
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

std::string checked_digits(const std::string& key, const std::string& digits)
{
    if (digits.empty() || digits.size() > max_pattern ||
        digits.find_first_not_of("01") != std::string::npos)
        reject(key, " takes 1 to ", max_pattern, " digits 0 and 1, not '", digits.substr(0, 40),
               "'");
    return digits;
}

/// A slash parts the items of a list, and a plus sign the lists in a list.
std::vector<std::string> groups_in(const std::string& text)
{
    const char separator = text.find('+') == std::string::npos ? '/' : '+';
    std::vector<std::string> groups(1);
    for (const char letter : text)
        if (letter == separator)
            groups.emplace_back();
        else if (letter != '/')
            groups.back() += letter;
    return groups;
}

std::string run_together(const std::vector<std::string>& groups)
{
    return std::accumulate(groups.begin(), groups.end(), std::string());
}

/// In the order in which the outputs are sent, also from a matrix with a row for each generator.
std::string pattern_of(const std::string& text, size_t outputs)
{
    const std::vector<std::string> groups = groups_in(text);
    std::string digits = checked_digits("puncture", run_together(groups));
    const auto all_have = [&](size_t length) {
        return std::all_of(groups.begin(), groups.end(),
                           [=](const std::string& group) { return group.size() == length; });
    };
    if (groups.size() == outputs && all_have(groups.front().size()))
        for (size_t i = 0; i < digits.size(); ++i)
            digits[i] = groups[i % outputs][i / outputs];
    else if (groups.size() > 1 && !all_have(1) && !all_have(outputs))
        reject("a puncturing matrix has a row for each of the ", outputs,
               " generators, all equally long; '", text.substr(0, 40), "' does not");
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

general_code wifi_code(code_rate rate, size_t k)
{
    return generalised(code(rate, k));
}

std::string_view wifi_name_of(const general_code& code)
{
    for (const auto& [name, pattern] : wifi_patterns)
        if (code.generators.size() == 2 && code.pair() == wifi_generators &&
            code.sizes.pattern == pattern)
            return name;
    return {};
}

bool is_terminated_pair(const general_code& code)
{
    return code.generators.size() == 2 && code.mode == frame_mode::terminated &&
           code.start_state == 0 && code.end_state == 0U &&
           memory_of(code.generators) == static_cast<int>(code.memory) &&
           code.sizes.pattern.size() <= max_short_pattern;
}

general_code parse_general_code(const options& given)
{
    const std::vector<uint64_t> textbook = textbook_generators(given);
    const size_t outputs = textbook.size();
    const std::string pattern = pattern_of(given.text("puncture", "1"), outputs);
    const std::string inversion = checked_digits(
        "invert", run_together(groups_in(given.text("invert", std::string(outputs, '0')))));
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
