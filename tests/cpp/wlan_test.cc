// SPDX-License-Identifier: GPL-3.0-or-later
#include "support.h"
#include "wlan_headers.h"

#include "phy/wlan/format/ampdu.h"
#include "phy/wlan/format/checksums.h"
#include "phy/wlan/format/scrambler.h"
#include "phy/wlan/format/signal_fields.h"
#include "phy/wlan/tx/field_encoder.h"
#include "phy/wlan/tx/packet_writer.h"

#include <gnuradio/softfec/ldpc/code.h>
#include <gnuradio/softfec/wlan/receiver.h>
#include <gnuradio/softfec/wlan/transmitter.h>

namespace gr::softfec::wlan {
namespace {

class standard_examples : public with_test_data
{
protected:
    static bit_string bits(const std::string& stage)
    {
        bit_string out;
        for (const char digit : read("wlan/reference/annex_ldpc1_" + stage + ".bits"))
            if (digit == '0' || digit == '1')
                out.push_back(digit - '0');
        return out;
    }
};

TEST_F(standard_examples, the_ldpc_example_is_reproduced_stage_by_stage)
{
    const std::string hex = read("wlan/reference/annex_ldpc1_psdu.hex");
    byte_string psdu;
    for (size_t i = 0; i + 1 < hex.size(); i += 2)
        psdu.push_back(std::stoi(hex.substr(i, 2), nullptr, 16));
    EXPECT_EQ(with_fcs({psdu.begin(), psdu.end() - fcs_bytes}), psdu);
    EXPECT_EQ(scramble(psdu, 0, 0x5d), bits("scrambled_816"));

    bit_string word(1944);
    ldpc::make_encoder(ldpc::wifi_code(1944, {3, 4}))
        ->encode(bits("shortened_1458").data(), 1, word.data());
    EXPECT_EQ(word, bits("codeword_1944"));

    const field data = data_field({packet_format::ht, 4, channel_coding::ldpc}, psdu.size());
    EXPECT_EQ(data.symbols, 6U);
    EXPECT_EQ(field_encoder().encode(data, scramble(psdu, 0, 0x5d)), bits("transmitted_1248"));
}

TEST_F(standard_examples, the_delimiter_crc_is_that_of_an_instrument)
{
    const std::string text = read("wlan/wifi6/vht20_mcs0.psdu");
    const byte_string psdu(text.begin(), text.end());
    EXPECT_EQ(header_crc(psdu[0] | psdu[1] << 8, 16), psdu[2]);
}

TEST(ldpc_framing, each_row_of_the_codeword_table_matches_a_hand_calculation)
{
    struct worked {
        size_t payload, per_symbol;
        code_rate rate;
        size_t codewords, n, available;
    };
    for (const worked& row : std::vector<worked>{{128, 52, {1, 2}, 1, 648, 260 + 52},
                                                 {128, 312, {5, 6}, 1, 1296, 312},
                                                 {496, 52, {1, 2}, 1, 1296, 1040},
                                                 {536, 312, {5, 6}, 1, 1944, 936},
                                                 {816, 208, {3, 4}, 1, 1944, 1248},
                                                 {936, 104, {1, 2}, 1, 1944, 1872},
                                                 {1248, 104, {1, 2}, 2, 1296, 2496},
                                                 {1576, 312, {5, 6}, 2, 1944, 2184},
                                                 {12016, 312, {5, 6}, 8, 1944, 14664}}) {
        SCOPED_TRACE(row.payload);
        const ldpc_framing framing(row.payload, row.per_symbol, row.rate);
        EXPECT_EQ(framing.codewords(), row.codewords);
        EXPECT_EQ(framing.n(), row.n);
        EXPECT_EQ(framing.available_bits(), row.available);
    }
}

TEST(ldpc_framing, the_shares_add_up_at_every_length)
{
    for (int mcs = 0; mcs < 8; ++mcs)
        for (size_t bytes = 1; bytes < 3000; ++bytes) {
            const field data = data_field({packet_format::ht, mcs, channel_coding::ldpc}, bytes);
            size_t payload = 0;
            size_t sent = 0;
            for (size_t word = 0; word < data.ldpc->codewords(); ++word) {
                payload += data.ldpc->share_of(word).payload;
                sent += data.ldpc->share_of(word).sent();
            }
            ASSERT_EQ(payload, data.payload_bits);
            ASSERT_EQ(sent, data.coded_bits());
        }
}

std::vector<byte_string> good_frames_in(const byte_string& psdu)
{
    std::vector<byte_string> frames;
    for (const auto& [start, length, fcs_ok] : deaggregate(psdu).subframes)
        if (fcs_ok)
            frames.emplace_back(&psdu[start], &psdu[start] + length);
    return frames;
}

TEST(ampdu, damage_costs_only_the_frame_that_it_hits)
{
    const std::vector<byte_string> frames{
        with_fcs(byte_string(21, 1)), with_fcs(byte_string(30, 2)), with_fcs(byte_string(11, 3))};
    const byte_string psdu = aggregate(frames);
    EXPECT_EQ(good_frames_in(psdu), frames);
    EXPECT_FALSE(deaggregate(psdu).damaged);
    for (size_t at = 32; at < 32 + 4 + frames[1].size(); ++at) {
        byte_string hit = psdu;
        hit[at] ^= 0x40;
        EXPECT_EQ(good_frames_in(hit), (std::vector{frames[0], frames[2]}));
        EXPECT_TRUE(deaggregate(hit).damaged);
    }
}

TEST(ampdu, a_run_of_false_delimiters_costs_no_later_frame)
{
    const byte_string frame = with_fcs(byte_string(300, 7));
    const byte_string subframe = aggregate({frame});
    byte_string psdu;
    for (int i = 0; i < 100; ++i)
        psdu.insert(psdu.end(), subframe.begin(), subframe.begin() + 4);
    psdu.insert(psdu.end(), subframe.begin(), subframe.end());
    EXPECT_EQ(good_frames_in(psdu), std::vector<byte_string>(1, frame));
}

using counts = std::map<std::string, uint64_t>;

/// The receiver's counters after this header and a good packet.
counts after_header(uint64_t legacy_bits, std::optional<uint64_t> more_bits,
                    packet_format format = packet_format::ht)
{
    const sample_vector samples = header_then_packet(legacy_bits, more_bits, format);
    receiver tested;
    const size_t early = tested.push(samples.data(), samples.size()).size();
    EXPECT_EQ(early + tested.flush().size(), 1U);
    return tested.counters();
}

TEST(receiver, vht_packets_that_it_cannot_handle_are_counted_by_reason)
{
    const auto count = [](const char* reason, size_t legacy_length, auto change) {
        vht_signal signal{{packet_format::vht}};
        change(signal);
        EXPECT_EQ(
            after_header(legacy_signal{0, legacy_length}.pack(), signal.pack(), packet_format::vht)
                .at(reason),
            1U)
            << reason;
    };
    count("unsupported_streams", 300, [](vht_signal& signal) { signal.streams = 2; });
    count("unsupported_stbc", 300, [](vht_signal& signal) { signal.stbc = true; });
    count("unsupported_multi_user", 300, [](vht_signal& signal) { signal.multi_user = true; });
    count("unsupported_bandwidth", 300, [](vht_signal& signal) { signal.mode.bandwidth_mhz = 80; });
    count("bad_header", 300, [](vht_signal& signal) { signal.mode.mcs = 15; });
    count("bad_header", 3, [](vht_signal&) {});
    count("no_data", 12, [](vht_signal&) {});
    count("truncated", 4095, [](vht_signal&) {});
}

TEST(receiver, he_packets_that_it_cannot_handle_are_counted_by_reason)
{
    const auto count = [](const char* reason, size_t legacy_length, auto change) {
        he_signal signal{{packet_format::he}};
        change(signal);
        EXPECT_EQ(
            after_header(legacy_signal{0, legacy_length}.pack(), signal.pack(), packet_format::he)
                .at(reason),
            1U)
            << reason;
    };
    count("unsupported_streams", 301, [](he_signal& signal) { signal.streams = 8; });
    count("unsupported_stbc", 301, [](he_signal& signal) { signal.stbc = true; });
    count("unsupported_dcm", 301, [](he_signal& signal) { signal.dcm = true; });
    count("needs_second_antenna", 301, [](he_signal& signal) { signal.streams = 2; });
    count("unsupported_multi_user", 301, [](he_signal& signal) { signal.trigger_based = true; });
    count("unsupported_multi_user", 302, [](he_signal&) {});
    count("unsupported_format", 300, [](he_signal&) {});
    count("bad_header", 301, [](he_signal& signal) { signal.mode.mcs = 11; }); // without LDPC
    count("no_data", 22, [](he_signal&) {});
}

TEST(receiver, no_header_with_a_good_crc_costs_the_next_packet)
{
    std::mt19937_64 random(1);
    for (int trial = 0; trial < 300; ++trial) {
        const bool he = trial % 2 == 0;
        const packet_format format = he ? packet_format::he : packet_format::vht;
        const uint64_t bits = random() & ~(trial % 4 < 2 ? he ? 0x20803980080ULL : 0x1ffbULL : 0);
        const size_t length = 3 * (1 + random() % 1364) + (he ? 1 : 0);
        EXPECT_EQ(after_header(legacy_signal{0, length}.pack(), with_good_crc(bits, format), format)
                      .at("frames"),
                  1U);
    }
}

TEST(receiver, packets_it_cannot_handle_are_counted_and_cost_no_other)
{
    const uint64_t poses_as_legacy = legacy_signal{0, 3000}.pack();
    const auto counters_for = [&](const ht_signal& signal) {
        return after_header(poses_as_legacy, signal.pack());
    };
    EXPECT_EQ(counters_for({{packet_format::ht, 12}, 500}).at("unsupported_streams"), 1U);
    EXPECT_EQ(counters_for({{}, 500, true}).at("unsupported_bandwidth"), 1U);
    EXPECT_EQ(counters_for({{}, 500, false, 2}).at("unsupported_stbc"), 1U);
    EXPECT_EQ(counters_for({{}, 0}).at("no_data"), 1U);
    EXPECT_EQ(counters_for({{}, 65535}).at("bad_header"), 1U);
    EXPECT_EQ(counters_for({{}, 4000}).at("truncated"), 1U);
    EXPECT_GE(after_header(poses_as_legacy, ht_signal{{}, 500}.pack() ^ 1).at("bad_header"), 1U);
    EXPECT_EQ(after_header(legacy_signal{3, 100}.pack() ^ 32, {}).at("bad_header"), 1U);
    EXPECT_EQ(after_header(legacy_signal{3, 4095}.pack(), {}).at("truncated"), 1U);
    EXPECT_EQ(after_header(legacy_signal{7, 100}.pack(), {}).at("bad_fcs"), 1U);
}

} // namespace
} // namespace gr::softfec::wlan
