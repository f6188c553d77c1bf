// SPDX-License-Identifier: GPL-3.0-or-later
// 3GPP TS 38.212.

#include "base/arithmetic.h"
#include "base/reject.h"
#include "codes/ldpc/family.h"
#include "codes/shared/code_spec.h"
#include "standards/cellular/labelling.h"
#include "standards/nr/base_graphs.h"
#include "standards/nr/rate_matching.h"

namespace gr::softfec::nr {
namespace {

/// How a transport block becomes code blocks, by TS 38.212. Its size picks its CRC (7.2.1), and
/// with the rate the base graph (7.2.2). The graph limits a block's size, which gives their number
/// and their lifting (5.2.2).
struct segmentation {
    segmentation(size_t payload, double rate)
        : check(payload > 3824 ? cellular::crc24a() : cellular::crc16()),
          graph(payload <= 292 || (payload <= 3824 && rate <= 0.67) || rate <= 0.25 ? 2 : 1),
          bits(payload + check.size())
    {
        const size_t largest = graph == 1 ? 8448 : 3840;
        blocks = bits <= largest ? 1 : divide_up(bits, largest - cellular::crc24b().size());
    }

    bool is_even() const { return bits % blocks == 0; }
    size_t block_bits() const
    {
        return bits / blocks + (blocks > 1 ? cellular::crc24b().size() : 0);
    }

    size_t lifting() const
    {
        const size_t columns = graph == 1   ? 22
                               : bits > 640 ? 10
                               : bits > 560 ? 9
                               : bits > 192 ? 8
                                            : 6;
        const std::vector<size_t> all = liftings();
        return *std::lower_bound(all.begin(), all.end(), divide_up(block_bits(), columns));
    }

    const crc& check;
    int graph;
    size_t bits;
    size_t blocks;
};

void require_even_blocks(size_t payload, double rate)
{
    size_t below = payload;
    size_t above = payload;
    while (!segmentation(below, rate).is_even())
        --below;
    while (!segmentation(above, rate).is_even())
        ++above;
    require_among("to divide evenly among its code blocks, tbs", payload, {below, above});
}

/// 7.2.2. A rate such as 0.67 must not cross its limit by rounding.
double rate_of(const options& given, double otherwise)
{
    if (!given.has("rate"))
        return otherwise;
    const float rate = given.number("rate", 0);
    require_range("rate", rate, 0.001F, 1.0F);
    return rate == 0.67F ? 0.67 : rate;
}

code_family::definition open_transport_block(const std::string& name, const options& given)
{
    const size_t payload = cellular::payload_of(name, given);
    const std::vector<transmission> transmissions = cellular::transmissions_of(name, given);
    const double own_rate = static_cast<double>(payload) / static_cast<double>(transmissions[0].n);
    const double rate = rate_of(given, own_rate);
    require_even_blocks(payload, rate);
    const segmentation cut(payload, rate);
    const int graph = cut.graph;
    const size_t lifting = cut.lifting();
    const size_t filler = (graph == 1 ? 22 : 10) * lifting - cut.block_bits();
    const size_t limit = given.integer("nref", 0, 0);
    if (limit != 0 && limit < cut.block_bits())
        reject("nref must be 0, or hold the ", cut.block_bits(), " bits of a code block, not ",
               limit);

    const auto code_for = [=](size_t used) {
        return ldpc::definition_of(block_code(graph, lifting, filler, used, name), {});
    };
    cellular::transport_chain chain{name, payload, &cut.check, true};
    chain.groups = {{cut.blocks, cut.block_bits(), buffer_of(graph, lifting, filler, limit),
                     [=](size_t used) { return code_for(used)->make_encoder(); },
                     [=](size_t used, const options& settings, const crc& /*check*/) {
                         return code_for(used)->make_decoder(settings);
                     }}};
    if (graph != segmentation(payload, own_rate).graph)
        chain.own_options = ",rate=" + given.text("rate", "");
    if (limit != 0)
        chain.own_options += ",nref=" + std::to_string(limit);
    chain.facts = {{"base_graph", graph},
                   {"lifting", static_cast<int64_t>(lifting)},
                   {"filler", static_cast<int64_t>(filler)}};
    chain.overridden = ldpc::overridden_settings;
    chain.transmissions = transmissions;
    return cellular::definition_of(chain);
}

code_family transport_family()
{
    code_family family = ldpc::plain_family();
    family.name = "nr";
    family.description = "5G NR transport blocks: CRCs, segmentation, LDPC and rate matching";
    family.members = {{"nr:tbs=8424,n=25344", "any sizes, by the options below"}};
    family.outranks_files = true;
    family.open = open_transport_block;
    family.map_bits = cellular::map_transport_block;
    family.code_options = cellular::transport_options();
    family.code_options.insert(
        family.code_options.end(),
        {{"rate", "the target rate, which picks the base graph (default: tbs/n)"},
         {"nref", "the limit of each code block's buffer (default: 0, for none)"}});
    return family;
}

code_family bare_family()
{
    code_family family = ldpc::plain_family();
    family.name = "nr-ldpc";
    family.description = "5G NR's LDPC codes alone, by base graph and any of the 51 liftings";
    family.prefixes = {"nr-"};
    family.members = {{"nr-bg1-384", "8448 bits to 25344"}, {"nr-bg2-52", "520 bits to 2600"}};
    family.open = [](const std::string& name, const options& given) {
        const std::vector<size_t> numbers = numbers_in(name, "nr-bg#-#", "nr-bg1-384");
        require_among("the base graph", numbers[0], {1, 2});
        require_among("the lifting", numbers[1], liftings());
        const auto code = block_code(static_cast<int>(numbers[0]), numbers[1], 0, SIZE_MAX, name);
        return ldpc::definition_of(code.with_origin(name), given);
    };
    family.map_bits = cellular::map_interleaved;
    return family;
}

const bool registered = register_family(transport_family()) && register_family(bare_family());

} // namespace
} // namespace gr::softfec::nr
