// SPDX-License-Identifier: GPL-3.0-or-later
// 3GPP TS 36.212.

#include "base/reject.h"
#include "codes/shared/code_spec.h"
#include "standards/cellular/labelling.h"
#include "standards/lte/rate_matching.h"
#include "standards/lte/turbo_code.h"

namespace gr::softfec::lte {
namespace {

cellular::block_group group_of(size_t count, size_t k, size_t filler, size_t limit)
{
    const auto whole = std::make_shared<const buffered_code>(k, filler, limit);
    const auto code_for = [whole](size_t used) {
        turbo::parallel_code code = whole->code;
        code.sent.resize(used);
        return code;
    };
    return {count, k - filler, whole->buffer,
            [=](size_t used) { return turbo::make_encoder(code_for(used)); },
            [=](size_t used, const options& settings, const crc& check) {
                return turbo::make_decoder(
                    code_for(used), settings,
                    [&check, k, filler](auto* bits) { return check.holds(bits, k - filler); });
            }};
}

/// 5.1.2: blocks of the next smaller size come first, and the filler starts the very first.
code_family::definition open_transport_block(const std::string& name, const options& given)
{
    cellular::transport_chain chain{name, cellular::payload_of(name, given), &cellular::crc24a(),
                                    false};
    chain.transmissions = cellular::transmissions_of(name, given);
    const std::vector<size_t> sizes = block_sizes();
    const size_t checked = chain.payload + cellular::crc24a().size();
    const size_t overhead = checked <= sizes.back() ? 0 : cellular::crc24b().size();
    const size_t blocks = divide_up(checked, sizes.back() - overhead);
    const size_t bits = checked + blocks * overhead;
    const auto larger = std::lower_bound(sizes.begin(), sizes.end(), divide_up(bits, blocks));
    const size_t smaller = blocks == 1 ? *larger : larger[-1];
    const size_t small_blocks = blocks == 1 ? 0 : (blocks * *larger - bits) / (*larger - smaller);
    const size_t filler = small_blocks * smaller + (blocks - small_blocks) * *larger - bits;

    const size_t memory = given.integer("nir", 0, 0);
    if (memory != 0 && memory / blocks < *larger)
        reject("nir must be 0, or hold the ", blocks * *larger, " bits of the code blocks, not ",
               memory);
    const size_t with_filler = filler > 0 ? 1 : 0;
    const auto add = [&](size_t count, size_t k, size_t zeros) {
        if (count > 0)
            chain.groups.push_back(group_of(count, k, zeros, memory / blocks));
    };
    add(with_filler, small_blocks > 0 ? smaller : *larger, filler);
    add(excess(small_blocks, with_filler), smaller, 0);
    add(blocks - std::max(small_blocks, with_filler), *larger, 0);
    if (memory != 0)
        chain.own_options = ",nir=" + std::to_string(memory);
    chain.facts = {{"block_size", static_cast<int64_t>(*larger)},
                   {"smaller_blocks", static_cast<int64_t>(small_blocks)},
                   {"filler", static_cast<int64_t>(filler)}};
    return cellular::definition_of(chain);
}

code_family transport_family()
{
    code_family family = turbo::parallel_family();
    family.name = "lte";
    family.description = "LTE transport blocks: CRCs, segmentation, turbo code and rate matching";
    family.members = {{"lte:tbs=6120,n=18444", "any sizes, by the options below"}};
    family.outranks_files = true;
    family.open = open_transport_block;
    family.map_bits = cellular::map_transport_block;
    family.code_options = cellular::transport_options();
    family.code_options.push_back(
        {"nir", "the limit of all code blocks' buffers together (default: 0, for none)"});
    return family;
}

code_family bare_family()
{
    code_family family = turbo::parallel_family();
    family.name = "lte-turbo";
    family.description = "LTE's turbo code alone, at any of its 188 sizes";
    family.prefixes = {"lte-"};
    family.members = {{"lte-turbo-6144", "6144 bits to 18444"}};
    family.open = [](const std::string& name, const options& /*given*/) {
        const size_t k = numbers_in(name, "lte-turbo-#", "lte-turbo-6144")[0];
        require_among("the size of LTE's turbo code", k, block_sizes());
        return turbo::definition_of(turbo_code(k));
    };
    family.map_bits = cellular::map_in_order;
    return family;
}

const bool registered = register_family(transport_family()) && register_family(bare_family());

} // namespace
} // namespace gr::softfec::lte
