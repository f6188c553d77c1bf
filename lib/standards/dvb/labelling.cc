// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/dvb/labelling.h"

#include "base/remark.h"
#include "codes/ldpc/accumulator_form.h"
#include "standards/dvb/tables.h"

#include <map>
#include <utility>

namespace gr::softfec::dvb {
namespace {

using places = std::vector<uint32_t>;

constexpr size_t short_frame = 16200;

/// EN 302 307-1 and EN 302 307-2, 5.3.3. All but these codes read the columns in their order.
std::vector<uint32_t> satellite_order(const code_definition& code, size_t bits)
{
    static const std::map<std::string, places> for_8psk{
        {"dvbs2-normal-3/5", {2, 1, 0}},    {"dvbs2-short-3/5", {2, 1, 0}},
        {"dvbs2x-normal-25/36", {1, 0, 2}}, {"dvbs2x-normal-13/18", {1, 0, 2}},
        {"dvbs2x-short-7/15", {1, 0, 2}},   {"dvbs2x-short-8/15", {1, 0, 2}},
        {"dvbs2x-short-26/45", {1, 0, 2}}};
    const auto own = for_8psk.find(code.origin());
    return bits == 3 && own != for_8psk.end() ? block_interleaver(code.n, own->second)
                                              : block_interleaver(code.n, bits);
}

/// EN 302 755, 6.1.3: the row in which each column starts.
places column_twists(size_t n, size_t bits)
{
    if (n == short_frame)
        return bits == 6 ? places{0, 0, 0, 2, 2, 2, 3, 3, 3, 6, 7, 7}
                         : places{0, 0, 0, 1, 7, 20, 20, 21};
    return bits == 4   ? places{0, 0, 2, 4, 4, 5, 7, 7}
           : bits == 6 ? places{0, 0, 2, 2, 3, 4, 4, 5, 5, 7, 8, 9}
                       : places{0, 2, 2, 2, 2, 3, 7, 15, 16, 20, 22, 22, 27, 27, 28, 32};
}

/// EN 302 755, 6.2.1, and annex I for T2-Lite: where each column's bit goes in the labels.
places demultiplexer(const code_definition& code, size_t bits)
{
    static const std::map<std::pair<std::string, size_t>, places> by_code{
        {{"dvbt2-normal-3/5", 4}, {0, 5, 1, 2, 4, 7, 3, 6}},
        {{"dvbt2-normal-3/5", 6}, {2, 7, 6, 9, 0, 3, 1, 8, 4, 11, 5, 10}},
        {{"dvbt2-normal-3/5", 8}, {2, 11, 3, 4, 0, 9, 1, 8, 10, 13, 7, 14, 6, 15, 5, 12}},
        {{"dvbt2-normal-2/3", 8}, {7, 2, 9, 0, 4, 6, 13, 3, 14, 10, 15, 5, 8, 12, 11, 1}},
        {{"dvbt2-short-1/3", 4}, {6, 0, 3, 4, 5, 2, 1, 7}},
        {{"dvbt2-short-1/3", 6}, {4, 2, 0, 5, 6, 1, 3, 7, 8, 9, 10, 11}},
        {{"dvbt2-short-1/3", 8}, {4, 0, 1, 2, 5, 3, 6, 7}},
        {{"dvbt2-short-2/5", 4}, {7, 5, 4, 0, 3, 1, 2, 6}},
        {{"dvbt2-short-2/5", 6}, {4, 0, 1, 6, 2, 3, 5, 8, 7, 10, 9, 11}},
        {{"dvbt2-short-2/5", 8}, {4, 0, 5, 1, 2, 3, 6, 7}}};
    if (const auto own = by_code.find({code.origin(), bits}); own != by_code.end())
        return own->second;
    return bits == 4               ? places{7, 1, 4, 2, 5, 3, 6, 0}
           : bits == 6             ? places{11, 7, 3, 10, 6, 2, 9, 5, 1, 8, 4, 0}
           : code.n == short_frame ? places{7, 3, 1, 5, 2, 6, 4, 0}
                                   : places{15, 1, 13, 3, 8, 11, 9, 5, 10, 6, 4, 7, 12, 2, 14, 0};
}

/// The parity interleaver, the twisted columns, and the demultiplexer.
std::vector<uint32_t> terrestrial_order(const code_definition& code, size_t bits)
{
    constexpr size_t group = ldpc::accumulator_lifting;
    const size_t k = k_of(table_named(code.origin()));
    const size_t q = (code.n - k) / group;
    const places twists = column_twists(code.n, bits);
    const places targets = demultiplexer(code, bits);
    const size_t rows = code.n / twists.size();
    std::vector<uint32_t> order(code.n);
    for (size_t i = 0; i < code.n; ++i) {
        const size_t column = i / rows;
        const size_t row = (i + twists[column]) % rows;
        order[row * twists.size() + targets[column]] =
            i < k ? i : k + q * ((i - k) % group) + (i - k) / group;
    }
    return order;
}

std::optional<bit_mapping> map_terrestrial(const code_definition& code,
                                           const std::string& constellation, size_t bits)
{
    constexpr size_t most_bits = 8; // 256-QAM
    if (bits > most_bits || constellation.rfind("qam", 0) != 0)
        return std::nullopt;
    // EN 302 755, 6.2.2: 3GPP's labels, with all bits inverted but the two signs.
    bit_mapping mapping{"dvbt2-" + constellation, "nr-" + constellation, (1U << (bits - 2)) - 1};
    if (code.n != frame_size_of(code.origin()).n) {
        remark(code.name, " has bits left out, so it is sent without DVB-T2's bit interleaver");
        return mapping;
    }
    mapping.name += " interleaved";
    mapping.order = terrestrial_order(code, bits);
    return mapping;
}

} // namespace

std::optional<bit_mapping> map_bits(const code_definition& code, const std::string& constellation,
                                    size_t bits)
{
    if (code.origin().rfind("dvbt2", 0) == 0)
        return map_terrestrial(code, constellation, bits);
    const std::string points = constellation == "8psk" ? "dvbs2-8psk" : constellation;
    if (points.rfind("dvbs2-", 0) != 0)
        return std::nullopt;
    return bit_mapping{points + " interleaved", points, 0, satellite_order(code, bits)};
}

} // namespace gr::softfec::dvb
