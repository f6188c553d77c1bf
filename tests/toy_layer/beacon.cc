// SPDX-License-Identifier: GPL-3.0-or-later
// A whole physical layer, as an example: differential BPSK at one sample a bit. A burst is a sync
// word, two bytes of length, the payload and its CRC-32.

#include "phy/layer.h"

#include <boost/crc.hpp>

namespace {
using namespace gr::softfec;

struct settings {
    uint32_t sync_word = 0x1acffc1d;
};

void append(phy::byte_string& bytes, uint32_t value, int count)
{
    while (count-- > 0)
        bytes.push_back(value >> 8 * count);
}

phy::byte_string with_crc(phy::byte_string bytes)
{
    boost::crc_32_type crc;
    crc.process_bytes(bytes.data(), bytes.size());
    append(bytes, crc.checksum(), 4);
    return bytes;
}

struct transmitter : phy::burst_transmitter, settings {
    explicit transmitter(const settings& chosen) : settings(chosen) {}

    phy::sample_vector burst_of(const phy::byte_string& payload,
                                const options& /*changes*/) override
    {
        phy::byte_string bytes;
        append(bytes, sync_word, 4);
        append(bytes, payload.size(), 2);
        for (const uint8_t byte : with_crc(payload))
            bytes.push_back(byte);
        phy::sample_vector burst{1};
        for (size_t i = 0; i < 8 * bytes.size(); ++i)
            burst.push_back((bytes[i / 8] >> (7 - i % 8) & 1) != 0 ? -burst.back() : burst.back());
        return burst;
    }
};

struct receiver : phy::receiver, settings {
    explicit receiver(const settings& chosen) : settings(chosen) {}

    std::vector<phy::frame> push(const std::vector<const std::complex<float>*>& samples,
                                 size_t count) override
    {
        std::vector<phy::frame> frames;
        uint64_t& place = counts["samples"];
        for (size_t i = 0; i < count; last = samples[0][i++], ++place) {
            bits = bits << 1 | ((samples[0][i] * std::conj(last)).real() < 0 ? 1 : 0);
            if (static_cast<uint32_t>(bits >> 16) == sync_word) {
                ++counts["preambles"];
                bytes.clear();
                start = place - 48;
                wanted = (bits & 0xffff) + 4;
            } else if (bytes.size() < wanted && (place - start) % 8 == 0) {
                bytes.push_back(bits);
                if (bytes.size() == wanted)
                    check({{bytes.begin(), bytes.end() - 4}, start, place + 1 - start}, frames);
            }
        }
        return frames;
    }

    void check(phy::frame found, std::vector<phy::frame>& frames)
    {
        const bool holds = with_crc(found.data) == bytes;
        ++counts[holds ? "frames" : "bad_fcs"];
        found.fields = {{"format", std::string("beacon")}, {"has_fcs", false}};
        if (holds)
            frames.push_back(std::move(found));
    }

    std::vector<phy::frame> flush() override { return {}; }
    phy::counter_map counters() const override { return counts; }

    phy::counter_map counts{{"samples", 0}, {"preambles", 0}, {"frames", 0}};
    std::complex<float> last;
    uint64_t bits = 0, start = 0;
    size_t wanted = 0;
    phy::byte_string bytes;
};

phy::layer description()
{
    option_table<settings> table;
    table.add("sync_word", &settings::sync_word, "What a burst starts with.").within(1, INT32_MAX);
    return {
        "beacon",
        "beacon",
        "differential BPSK with a CRC",
        {"Gives out each frame whose CRC holds.", table.declared(),
         [table](const phy::arguments& given) {
             return std::make_unique<receiver>(table.parse(given.values));
         }},
        {"Sends each frame as a burst.", table.declared(), [table](const phy::arguments& given) {
             return std::make_unique<transmitter>(table.parse(given.values));
         }}};
}

const bool registered = phy::register_layer(description());

} // namespace
