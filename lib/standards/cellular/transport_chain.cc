// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/cellular/transport_chain.h"

#include "base/arithmetic.h"
#include "base/reject.h"
#include "codes/shared/code_spec.h"

#include <utility>

namespace gr::softfec::cellular {
namespace {

/// With the number of ways as a constant, the compiler makes vector shuffles of the loops.
template <size_t Ways = 10, class Job>
void with_constant_ways(size_t ways, const Job& job)
{
    if constexpr (Ways > 1)
        if (ways != Ways)
            return with_constant_ways<std::max<size_t>(Ways - 2, 1)>(ways, job);
    job(std::integral_constant<size_t, Ways>());
}

std::string name_of(const transport_chain& chain)
{
    const transmission& first = chain.transmissions.front();
    std::ostringstream name;
    name << chain.standard << ":tbs=" << chain.payload << ",n=" << first.n << chain.own_options;
    if (first.qm != transmission().qm)
        name << ",qm=" << first.qm;
    if (first.layers != 1)
        name << ",layers=" << first.layers;
    if (chain.transmissions.size() > 1 || first.rv != 0)
        for (const transmission& sent : chain.transmissions)
            name << (&sent == &first ? ",rv=" : "/") << sent.rv;
    return name.str();
}

class definition : public code_definition
{
public:
    explicit definition(const transport_chain& chain)
        : code_definition(name_of(chain), chain.payload,
                          chain.transmissions.size() * chain.transmissions.front().n, chain)
    {
    }

    std::unique_ptr<encoder> make_encoder() const override
    {
        return cellular::make_encoder(*this, chain());
    }

    std::unique_ptr<decoder> make_decoder(const options& settings) const override
    {
        return cellular::make_decoder(*this, chain(), settings);
    }

    std::vector<std::string> overridden(const options& settings) const override
    {
        return chain().overridden ? chain().overridden(settings) : std::vector<std::string>{};
    }

    std::vector<fact> facts() const override
    {
        std::vector<fact> all{{"crc_bits", static_cast<int64_t>(chain().payload_check->size())},
                              {"code_blocks", static_cast<int64_t>(chain().blocks())}};
        all.insert(all.end(), chain().facts.begin(), chain().facts.end());
        return all;
    }

private:
    const transport_chain& chain() const { return *std::any_cast<transport_chain>(&own_class); }
};

} // namespace

const crc& crc16()
{
    static const crc check = make_crc(16, 0x1021);
    return check;
}

const crc& crc24a()
{
    static const crc check = make_crc(24, 0x864cfb);
    return check;
}

const crc& crc24b()
{
    static const crc check = make_crc(24, 0x800063);
    return check;
}

size_t transport_chain::blocks() const
{
    size_t count = 0;
    for (const block_group& group : groups)
        count += group.count;
    return count;
}

/// The last blocks take the symbols that are left over.
size_t transport_chain::first_sent(const transmission& sent, size_t block) const
{
    const size_t unit = sent.qm * sent.layers;
    const size_t units = sent.n / unit;
    return unit * (block * (units / blocks()) + excess(block, blocks() - units % blocks()));
}

std::vector<size_t> transport_chain::places_used() const
{
    std::vector<size_t> used;
    size_t end = 0;
    for (const block_group& group : groups) {
        end += group.count;
        size_t reach = 0;
        for (const transmission& sent : transmissions)
            reach = std::max(reach, group.buffer.starts[sent.rv] % group.buffer.size +
                                        first_sent(sent, end) - first_sent(sent, end - 1));
        // A code has no fewer bits than its message, even if some of them are never received.
        used.push_back(std::max(std::min(reach, group.buffer.size), group.bits));
    }
    return used;
}

void transport_chain::check(const transmission& sent) const
{
    require_among("qm, the bits of a symbol,", sent.qm, {1, 2, 4, 6, 8, 10});
    require_range("layers", sent.layers, 1, 8);
    require_range("rv", sent.rv, 0, 3);
    const size_t unit = sent.qm * sent.layers;
    require_range("n", sent.n, unit * blocks(), most_sent_bits);
    require_among("with " + std::to_string(unit) + " bits in the symbols of all layers, n", sent.n,
                  {sent.n / unit * unit, round_up(sent.n, unit)});
}

void interleave(const uint8_t* rows, size_t count, size_t ways, uint8_t* out)
{
    with_constant_ways(ways, [=](auto height) {
        const size_t length = count / height;
#pragma omp simd
        for (size_t column = 0; column < length; ++column)
            for (size_t row = 0; row < height; ++row)
                out[column * height + row] = rows[row * length + column];
    });
}

void deinterleave(const float* in, size_t count, size_t ways, float* rows)
{
    with_constant_ways(ways, [=](auto height) {
        const size_t length = count / height;
#pragma omp simd
        for (size_t column = 0; column < length; ++column)
            for (size_t row = 0; row < height; ++row)
                rows[row * length + column] = in[column * height + row];
    });
}

std::vector<code_family::option> transport_options()
{
    return {{"tbs", "the payload bits, without CRCs"},
            {"n", "the coded bits of a transmission"},
            {"qm", "the bits of a symbol: 1, 2 (default), 4, 6, 8 or 10"},
            {"layers", "1 (default) to 8"},
            {"rv", "the redundancy version, 0 (default) to 3; with 0/2, a frame has both in turn"}};
}

size_t payload_of(const std::string& standard, const options& given)
{
    if (!given.has("tbs") || !given.has("n"))
        reject("a transport block needs its sizes, as in ", standard, ":tbs=1000,n=3000");
    return given.integer("tbs", 0, 1, most_payload_bits);
}

std::vector<transmission> transmissions_of(const std::string& standard, const options& given)
{
    const auto number = [&](const char* key, size_t otherwise) -> size_t {
        return given.integer(key, static_cast<int64_t>(otherwise), 1, most_sent_bits);
    };
    constexpr uint32_t most_transmissions = 16;
    const transmission first{number("n", 0), 0, number("qm", transmission().qm),
                             number("layers", 1)};
    std::vector<transmission> all;
    for (const uint32_t rv : given.indices("rv", most_transmissions - 1))
        all.emplace_back(first).rv = rv;
    if (all.empty())
        all.push_back(first);
    require_range(("the bits in all transmissions of " + standard).c_str(), all.size() * first.n,
                  size_t{1}, most_sent_bits);
    return all;
}

code_family::definition definition_of(const transport_chain& chain)
{
    for (const transmission& sent : chain.transmissions)
        chain.check(sent);
    return std::make_shared<definition>(chain);
}

} // namespace gr::softfec::cellular
