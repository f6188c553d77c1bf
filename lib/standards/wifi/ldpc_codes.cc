// SPDX-License-Identifier: GPL-3.0-or-later
// The base matrices of IEEE 802.11, Annex F.

#include <gnuradio/softfec/ldpc/code.h>

#include "base/names.h"
#include "codes/ldpc/family.h"

#include <gnuradio/softfec/ldpc/construction.h>

#include <utility>

namespace gr::softfec::ldpc {
namespace {

using shift_table = std::vector<std::vector<int>>;

constexpr int o = -1; // a zero block

struct base_matrix {
    std::string_view name;
    size_t lifting;
    shift_table shifts;
};

// NOLINTNEXTLINE(readability-function-size): a table
const std::vector<base_matrix>& base_matrices()
{
    // clang-format off
    static const std::vector<base_matrix> matrices{
        {"wifi-648-1/2", 27, {
            { 0, o, o, o, 0, 0, o, o, 0, o, o, 0, 1, 0, o, o, o, o, o, o, o, o, o, o},
            {22, 0, o, o,17, o, 0, 0,12, o, o, o, o, 0, 0, o, o, o, o, o, o, o, o, o},
            { 6, o, 0, o,10, o, o, o,24, o, 0, o, o, o, 0, 0, o, o, o, o, o, o, o, o},
            { 2, o, o, 0,20, o, o, o,25, 0, o, o, o, o, o, 0, 0, o, o, o, o, o, o, o},
            {23, o, o, o, 3, o, o, o, 0, o, 9,11, o, o, o, o, 0, 0, o, o, o, o, o, o},
            {24, o,23, 1,17, o, 3, o,10, o, o, o, o, o, o, o, o, 0, 0, o, o, o, o, o},
            {25, o, o, o, 8, o, o, o, 7,18, o, o, 0, o, o, o, o, o, 0, 0, o, o, o, o},
            {13,24, o, o, 0, o, 8, o, 6, o, o, o, o, o, o, o, o, o, o, 0, 0, o, o, o},
            { 7,20, o,16,22,10, o, o,23, o, o, o, o, o, o, o, o, o, o, o, 0, 0, o, o},
            {11, o, o, o,19, o, o, o,13, o, 3,17, o, o, o, o, o, o, o, o, o, 0, 0, o},
            {25, o, 8, o,23,18, o,14, 9, o, o, o, o, o, o, o, o, o, o, o, o, o, 0, 0},
            { 3, o, o, o,16, o, o, 2,25, 5, o, o, 1, o, o, o, o, o, o, o, o, o, o, 0},
        }},
        {"wifi-648-2/3", 27, {
            {25,26,14, o,20, o, 2, o, 4, o, o, 8, o,16, o,18, 1, 0, o, o, o, o, o, o},
            {10, 9,15,11, o, 0, o, 1, o, o,18, o, 8, o,10, o, o, 0, 0, o, o, o, o, o},
            {16, 2,20,26,21, o, 6, o, 1,26, o, 7, o, o, o, o, o, o, 0, 0, o, o, o, o},
            {10,13, 5, 0, o, 3, o, 7, o, o,26, o, o,13, o,16, o, o, o, 0, 0, o, o, o},
            {23,14,24, o,12, o,19, o,17, o, o, o,20, o,21, o, 0, o, o, o, 0, 0, o, o},
            { 6,22, 9,20, o,25, o,17, o, 8, o,14, o,18, o, o, o, o, o, o, o, 0, 0, o},
            {14,23,21,11,20, o,24, o,18, o,19, o, o, o, o,22, o, o, o, o, o, o, 0, 0},
            {17,11,11,20, o,21, o,26, o, 3, o, o,18, o,26, o, 1, o, o, o, o, o, o, 0},
        }},
        {"wifi-648-3/4", 27, {
            {16,17,22,24, 9, 3,14, o, 4, 2, 7, o,26, o, 2, o,21, o, 1, 0, o, o, o, o},
            {25,12,12, 3, 3,26, 6,21, o,15,22, o,15, o, 4, o, o,16, o, 0, 0, o, o, o},
            {25,18,26,16,22,23, 9, o, 0, o, 4, o, 4, o, 8,23,11, o, o, o, 0, 0, o, o},
            { 9, 7, 0, 1,17, o, o, 7, 3, o, 3,23, o,16, o, o,21, o, 0, o, o, 0, 0, o},
            {24, 5,26, 7, 1, o, o,15,24,15, o, 8, o,13, o,13, o,11, o, o, o, o, 0, 0},
            { 2, 2,19,14,24, 1,15,19, o,21, o, 2, o,24, o, 3, o, 2, 1, o, o, o, o, 0},
        }},
        {"wifi-648-5/6", 27, {
            {17,13, 8,21, 9, 3,18,12,10, 0, 4,15,19, 2, 5,10,26,19,13,13, 1, 0, o, o},
            { 3,12,11,14,11,25, 5,18, 0, 9, 2,26,26,10,24, 7,14,20, 4, 2, o, 0, 0, o},
            {22,16, 4, 3,10,21,12, 5,21,14,19, 5, o, 8, 5,18,11, 5, 5,15, 0, o, 0, 0},
            { 7, 7,14,14, 4,16,16,24,24,10, 1, 7,15, 6,10,26, 8,18,21,14, 1, o, o, 0},
        }},
        {"wifi-1296-1/2", 54, {
            {40, o, o, o,22, o,49,23,43, o, o, o, 1, 0, o, o, o, o, o, o, o, o, o, o},
            {50, 1, o, o,48,35, o, o,13, o,30, o, o, 0, 0, o, o, o, o, o, o, o, o, o},
            {39,50, o, o, 4, o, 2, o, o, o, o,49, o, o, 0, 0, o, o, o, o, o, o, o, o},
            {33, o, o,38,37, o, o, 4, 1, o, o, o, o, o, o, 0, 0, o, o, o, o, o, o, o},
            {45, o, o, o, 0,22, o, o,20,42, o, o, o, o, o, o, 0, 0, o, o, o, o, o, o},
            {51, o, o,48,35, o, o, o,44, o,18, o, o, o, o, o, o, 0, 0, o, o, o, o, o},
            {47,11, o, o, o,17, o, o,51, o, o, o, 0, o, o, o, o, o, 0, 0, o, o, o, o},
            { 5, o,25, o, 6, o,45, o,13,40, o, o, o, o, o, o, o, o, o, 0, 0, o, o, o},
            {33, o, o,34,24, o, o, o,23, o, o,46, o, o, o, o, o, o, o, o, 0, 0, o, o},
            { 1, o,27, o, 1, o, o, o,38, o,44, o, o, o, o, o, o, o, o, o, o, 0, 0, o},
            { o,18, o, o,23, o, o, 8, 0,35, o, o, o, o, o, o, o, o, o, o, o, o, 0, 0},
            {49, o,17, o,30, o, o, o,34, o, o,19, 1, o, o, o, o, o, o, o, o, o, o, 0},
        }},
        {"wifi-1296-2/3", 54, {
            {39,31,22,43, o,40, 4, o,11, o, o,50, o, o, o, 6, 1, 0, o, o, o, o, o, o},
            {25,52,41, 2, 6, o,14, o,34, o, o, o,24, o,37, o, o, 0, 0, o, o, o, o, o},
            {43,31,29, 0,21, o,28, o, o, 2, o, o, 7, o,17, o, o, o, 0, 0, o, o, o, o},
            {20,33,48, o, 4,13, o,26, o, o,22, o, o,46,42, o, o, o, o, 0, 0, o, o, o},
            {45, 7,18,51,12,25, o, o, o,50, o, o, 5, o, o, o, 0, o, o, o, 0, 0, o, o},
            {35,40,32,16, 5, o, o,18, o, o,43,51, o,32, o, o, o, o, o, o, o, 0, 0, o},
            { 9,24,13,22,28, o, o,37, o, o,25, o, o,52, o,13, o, o, o, o, o, o, 0, 0},
            {32,22, 4,21,16, o, o, o,27,28, o,38, o, o, o, 8, 1, o, o, o, o, o, o, 0},
        }},
        {"wifi-1296-3/4", 54, {
            {39,40,51,41, 3,29, 8,36, o,14, o, 6, o,33, o,11, o, 4, 1, 0, o, o, o, o},
            {48,21,47, 9,48,35,51, o,38, o,28, o,34, o,50, o,50, o, o, 0, 0, o, o, o},
            {30,39,28,42,50,39, 5,17, o, 6, o,18, o,20, o,15, o,40, o, o, 0, 0, o, o},
            {29, 0, 1,43,36,30,47, o,49, o,47, o, 3, o,35, o,34, o, 0, o, o, 0, 0, o},
            { 1,32,11,23,10,44,12, 7, o,48, o, 4, o, 9, o,17, o,16, o, o, o, o, 0, 0},
            {13, 7,15,47,23,16,47, o,43, o,29, o,52, o, 2, o,53, o, 1, o, o, o, o, 0},
        }},
        {"wifi-1296-5/6", 54, {
            {48,29,37,52, 2,16, 6,14,53,31,34, 5,18,42,53,31,45, o,46,52, 1, 0, o, o},
            {17, 4,30, 7,43,11,24, 6,14,21, 6,39,17,40,47, 7,15,41,19, o, o, 0, 0, o},
            { 7, 2,51,31,46,23,16,11,53,40,10, 7,46,53,33,35, o,25,35,38, 0, o, 0, 0},
            {19,48,41, 1,10, 7,36,47, 5,29,52,52,31,10,26, 6, 3, 2, o,51, 1, o, o, 0},
        }},
        {"wifi-1944-1/2", 81, {
            {57, o, o, o,50, o,11, o,50, o,79, o, 1, 0, o, o, o, o, o, o, o, o, o, o},
            { 3, o,28, o, 0, o, o, o,55, 7, o, o, o, 0, 0, o, o, o, o, o, o, o, o, o},
            {30, o, o, o,24,37, o, o,56,14, o, o, o, o, 0, 0, o, o, o, o, o, o, o, o},
            {62,53, o, o,53, o, o, 3,35, o, o, o, o, o, o, 0, 0, o, o, o, o, o, o, o},
            {40, o, o,20,66, o, o,22,28, o, o, o, o, o, o, o, 0, 0, o, o, o, o, o, o},
            { 0, o, o, o, 8, o,42, o,50, o, o, 8, o, o, o, o, o, 0, 0, o, o, o, o, o},
            {69,79,79, o, o, o,56, o,52, o, o, o, 0, o, o, o, o, o, 0, 0, o, o, o, o},
            {65, o, o, o,38,57, o, o,72, o,27, o, o, o, o, o, o, o, o, 0, 0, o, o, o},
            {64, o, o, o,14,52, o, o,30, o, o,32, o, o, o, o, o, o, o, o, 0, 0, o, o},
            { o,45, o,70, 0, o, o, o,77, 9, o, o, o, o, o, o, o, o, o, o, o, 0, 0, o},
            { 2,56, o,57,35, o, o, o, o, o,12, o, o, o, o, o, o, o, o, o, o, o, 0, 0},
            {24, o,61, o,60, o, o,27,51, o, o,16, 1, o, o, o, o, o, o, o, o, o, o, 0},
        }},
        {"wifi-1944-2/3", 81, {
            {61,75, 4,63,56, o, o, o, o, o, o, 8, o, 2,17,25, 1, 0, o, o, o, o, o, o},
            {56,74,77,20, o, o, o,64,24, 4,67, o, 7, o, o, o, o, 0, 0, o, o, o, o, o},
            {28,21,68,10, 7,14,65, o, o, o,23, o, o, o,75, o, o, o, 0, 0, o, o, o, o},
            {48,38,43,78,76, o, o, o, o, 5,36, o,15,72, o, o, o, o, o, 0, 0, o, o, o},
            {40, 2,53,25, o,52,62, o,20, o, o,44, o, o, o, o, 0, o, o, o, 0, 0, o, o},
            {69,23,64,10,22, o,21, o, o, o, o, o,68,23,29, o, o, o, o, o, o, 0, 0, o},
            {12, 0,68,20,55,61, o,40, o, o, o,52, o, o, o,44, o, o, o, o, o, o, 0, 0},
            {58, 8,34,64,78, o, o,11,78,24, o, o, o, o, o,58, 1, o, o, o, o, o, o, 0},
        }},
        {"wifi-1944-3/4", 81, {
            {48,29,28,39, 9,61, o, o, o,63,45,80, o, o, o,37,32,22, 1, 0, o, o, o, o},
            { 4,49,42,48,11,30, o, o, o,49,17,41,37,15, o,54, o, o, o, 0, 0, o, o, o},
            {35,76,78,51,37,35,21, o,17,64, o, o, o,59, 7, o, o,32, o, o, 0, 0, o, o},
            { 9,65,44, 9,54,56,73,34,42, o, o, o,35, o, o, o,46,39, 0, o, o, 0, 0, o},
            { 3,62, 7,80,68,26, o,80,55, o,36, o,26, o, 9, o,72, o, o, o, o, o, 0, 0},
            {26,75,33,21,69,59, 3,38, o, o, o,35, o,62,36,26, o, o, 1, o, o, o, o, 0},
        }},
        {"wifi-1944-5/6", 81, {
            {13,48,80,66, 4,74, 7,30,76,52,37,60, o,49,73,31,74,73,23, o, 1, 0, o, o},
            {69,63,74,56,64,77,57,65, 6,16,51, o,64, o,68, 9,48,62,54,27, o, 0, 0, o},
            {51,15, 0,80,24,25,42,54,44,71,71, 9,67,35, o,58, o,29, o,53, 0, o, 0, 0},
            {16,29,36,41,44,56,59,37,50,24, o,65, 4,65,52, o, 4, o,73,52, 1, o, o, 0},
        }},
    };
    // clang-format on
    return matrices;
}

/// The rate-1/2 matrices, which come first of each length, at 24 times their lifting.
constexpr std::array<std::string_view, 3> lifted_names{"wifi-15552-1/2", "wifi-31104-1/2",
                                                       "wifi-46656-1/2"};

code_family wifi_family()
{
    code_family family = plain_family();
    family.name = "wifi";
    family.description = "The LDPC codes of 802.11n/ac/ax, by their length and rate";
    family.prefixes = {"wifi-"};
    family.open = [](const std::string& name, const options& given) {
        return definition_of(named_code(name), given);
    };
    for (const base_matrix& base : base_matrices()) {
        const size_t columns = base.shifts[0].size();
        family.members.push_back({std::string(base.name),
                                  std::to_string((columns - base.shifts.size()) * base.lifting) +
                                      " bits to " + std::to_string(columns * base.lifting),
                                  static_cast<uint16_t>(family.members.size())});
    }
    for (const std::string_view name : lifted_names)
        family.members.push_back(
            {std::string(name), "not in the standard: lifted 24 times further"});
    return family;
}

const bool registered = register_family(wifi_family());

} // namespace

std::vector<std::string> code_names()
{
    std::vector<std::string> names;
    for (const base_matrix& base : base_matrices())
        names.emplace_back(base.name);
    return names;
}

code named_code(const std::string& name)
{
    const std::vector<std::string> standard_names = code_names();
    std::vector<std::string_view> names(standard_names.begin(), standard_names.end());
    names.insert(names.end(), lifted_names.begin(), lifted_names.end());

    const size_t index = find_name("LDPC code", name, names);
    const bool lifted = index >= standard_names.size();
    const base_matrix& base = base_matrices()[lifted ? 4 * (index - standard_names.size()) : index];
    auto matrix = parity_check_matrix::from_shifts(base.shifts, base.lifting);
    return code(lifted ? lift_further(matrix, 24, 1) : std::move(matrix),
                std::string(names[index]));
}

code wifi_code(size_t n, code_rate rate)
{
    return named_code("wifi-" + std::to_string(n) + "-" + std::to_string(rate.numerator) + "/" +
                      std::to_string(rate.denominator));
}

} // namespace gr::softfec::ldpc
