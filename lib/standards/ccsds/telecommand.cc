// SPDX-License-Identifier: GPL-3.0-or-later
// CCSDS 231.0-B-4, section 4; the (256, 128) code is from 231.1-O-1.

#include "standards/ccsds/ldpc_codes.h"

#include <array>
#include <utility>

namespace gr::softfec::ccsds {
namespace {

struct entry {
    uint32_t row;
    uint32_t column;
    std::array<uint32_t, 3> shifts; ///< for n = 128, 256 and 512
};

// clang-format off
constexpr std::array<entry, 32> entries{{
    {0, 0, {0, 0, 0}}, {0, 0, {7, 31, 63}}, {0, 1, {2, 15, 30}}, {0, 2, {14, 25, 50}},
    {0, 3, {6, 0, 25}}, {0, 5, {0, 20, 43}}, {0, 6, {13, 12, 62}}, {0, 7, {0, 0, 0}},
    {1, 0, {6, 28, 56}}, {1, 1, {0, 0, 0}}, {1, 1, {15, 30, 61}}, {1, 2, {0, 29, 50}},
    {1, 3, {1, 24, 23}}, {1, 4, {0, 0, 0}}, {1, 6, {0, 1, 37}}, {1, 7, {7, 20, 26}},
    {2, 0, {4, 8, 16}}, {2, 1, {1, 0, 0}}, {2, 2, {0, 0, 0}}, {2, 2, {15, 28, 55}},
    {2, 3, {14, 1, 27}}, {2, 4, {11, 29, 56}}, {2, 5, {0, 0, 0}}, {2, 7, {3, 21, 43}},
    {3, 0, {0, 18, 35}}, {3, 1, {1, 30, 56}}, {3, 2, {9, 0, 62}}, {3, 3, {0, 0, 0}},
    {3, 3, {13, 30, 11}}, {3, 4, {14, 25, 58}}, {3, 5, {1, 26, 3}}, {3, 6, {0, 0, 0}},
}};
// clang-format on

} // namespace

ldpc::code telecommand_code(size_t n, const std::string& name)
{
    std::vector<ldpc::circulant> circulants;
    circulants.reserve(entries.size());
    for (const entry& one : entries)
        circulants.push_back({one.row, one.column, one.shifts[n / 256]});
    return ldpc::code({4, 8, n / 8, std::move(circulants)}, name);
}

} // namespace gr::softfec::ccsds
