// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/cellular/labelling.h"

#include "base/remark.h"
#include "standards/cellular/transport_chain.h"

namespace gr::softfec::cellular {

std::optional<bit_mapping> map_in_order(const code_definition& /*code*/,
                                        const std::string& constellation, size_t bits)
{
    constexpr size_t most_bits = 10; // 1024-QAM
    const std::string square = "qam" + std::to_string(size_t{1} << bits);
    if (bits > most_bits || (constellation != square && constellation != "nr-" + square))
        return std::nullopt;
    return bit_mapping{"nr-" + square, "nr-" + square};
}

std::optional<bit_mapping> map_interleaved(const code_definition& code,
                                           const std::string& constellation, size_t bits)
{
    std::optional<bit_mapping> mapping = map_in_order(code, constellation, bits);
    if (mapping) {
        mapping->name += " interleaved";
        mapping->order = block_interleaver(code.n, bits);
    }
    return mapping;
}

std::optional<bit_mapping> map_transport_block(const code_definition& code,
                                               const std::string& constellation, size_t bits)
{
    std::optional<bit_mapping> mapping = map_in_order(code, constellation, bits);
    auto chain = std::any_cast<transport_chain>(code.own_class);
    const transmission own = chain.transmissions.front();
    if (!mapping) {
        remark("the standard of ", code.name, " has no ", constellation,
               ", so the bits go onto those points in their own order");
        return mapping;
    }
    if (own.qm == bits)
        return mapping;
    const size_t unit = bits * own.layers;
    if (own.n % unit != 0 || own.n < unit * chain.blocks()) {
        remark(code.name, " is sent with qm=", own.qm, ", which is not the standard's way for ",
               constellation, "; that needs an n that is a multiple of ", unit);
        return mapping;
    }
    if (own.qm != transmission().qm)
        remark(code.name, " is sent with qm=", bits, ", as ", constellation, " needs");
    for (transmission& sent : chain.transmissions)
        sent.qm = bits;
    mapping->code = definition_of(chain);
    return mapping;
}

} // namespace gr::softfec::cellular
