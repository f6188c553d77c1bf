// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/bit_mapping.h"

#include "base/arithmetic.h"

#include <numeric>

namespace gr::softfec {

std::optional<bit_mapping> standard_mapping(const any_code& code, const std::string& constellation,
                                            size_t bits)
{
    // All bits of BPSK and QPSK are equally strong.
    if (bits <= 2)
        return std::nullopt;
    const code_family* standard = family_of(code.definition().origin());
    const code_family& family = standard ? *standard : code.family();
    return family.map_bits ? family.map_bits(code.definition(), constellation, bits) : std::nullopt;
}

std::vector<uint32_t> block_interleaver(size_t n, const std::vector<uint32_t>& sources)
{
    const size_t symbols = divide_up(n, sources.size());
    std::vector<uint32_t> order;
    order.reserve(symbols * sources.size());
    for (size_t symbol = 0; symbol < symbols; ++symbol)
        for (const uint32_t source : sources)
            order.push_back(source * symbols + symbol);
    return order;
}

std::vector<uint32_t> block_interleaver(size_t n, size_t bits)
{
    std::vector<uint32_t> sources(bits);
    std::iota(sources.begin(), sources.end(), 0);
    return block_interleaver(n, sources);
}

} // namespace gr::softfec
