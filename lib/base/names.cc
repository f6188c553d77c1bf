// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/names.h"

#include "base/reject.h"

#include <algorithm>
#include <cctype>
#include <numeric>

namespace gr::softfec {
namespace {

std::string letters_and_digits(std::string_view name)
{
    std::string kept;
    for (const unsigned char letter : name)
        if (std::isalnum(letter) != 0)
            kept += static_cast<char>(std::tolower(letter));
    return kept;
}

/// The edit distance, except that any mere reordering, as in 16qam, counts as one slip.
size_t slips_between(const std::string& a, const std::string& b)
{
    if (a != b && std::is_permutation(a.begin(), a.end(), b.begin(), b.end()))
        return 1;
    std::vector<size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char letter : a) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j < row.size(); ++j) {
            const size_t replacing = diagonal + (letter == b[j - 1] ? 0 : 1);
            diagonal = row[j];
            row[j] = std::min({replacing, row[j] + 1, row[j - 1] + 1});
        }
    }
    return row.back();
}

} // namespace

std::string in_lower_case(std::string text)
{
    for (char& letter : text)
        letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    return text;
}

std::string joined(const std::vector<std::string>& names)
{
    std::string listed;
    for (const std::string& name : names)
        listed.append(listed.empty() ? "" : ", ").append(name);
    return listed;
}

std::string suggestion(std::string_view name, const std::vector<std::string_view>& choices)
{
    const std::string typed = letters_and_digits(name);
    size_t fewest = (typed.size() + 1) / 3 + 1;
    std::string_view nearest;
    for (const std::string_view choice : choices) {
        if (const size_t slips = slips_between(typed, letters_and_digits(choice)); slips < fewest) {
            fewest = slips;
            nearest = choice;
        }
    }
    return nearest.empty() ? "" : " (did you mean '" + std::string(nearest) + "'?)";
}

size_t find_name(std::string_view what, std::string_view name,
                 const std::vector<std::string_view>& choices)
{
    const auto same_letter = [](unsigned char a, unsigned char b) {
        return std::tolower(a) == std::tolower(b);
    };
    std::string listed;
    for (size_t index = 0; index < choices.size(); ++index) {
        const std::string_view choice = choices[index];
        if (std::equal(name.begin(), name.end(), choice.begin(), choice.end(), same_letter))
            return index;
        listed.append(index == 0 ? "" : ", ").append(choice);
    }
    reject("unknown ", what, " '", name, "'", suggestion(name, choices), "; choose from ", listed);
}

} // namespace gr::softfec
