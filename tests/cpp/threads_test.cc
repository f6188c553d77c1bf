// SPDX-License-Identifier: GPL-3.0-or-later
// More threads must give the same results in the same order. scripts/test-threads runs these under
// ThreadSanitizer.

#include "support.h"

#include "base/worker_pool.h"
#include "codes/shared/elastic_coder.h"

#include <gnuradio/softfec/any_code.h>
#include <gnuradio/softfec/ccsds.h>
#include <gnuradio/softfec/dvbs2.h>
#include <gnuradio/softfec/link/receiver.h>
#include <gnuradio/softfec/link/transmitter.h>
#include <gnuradio/softfec/wlan/receiver.h>
#include <gnuradio/softfec/wlan/transmitter.h>

#include <algorithm>
#include <atomic>
#include <tuple>

namespace gr::softfec {
namespace {

using samples = std::vector<std::complex<float>>;

std::vector<uint8_t> random_bytes(std::mt19937& random, size_t count)
{
    std::vector<uint8_t> bytes(count);
    std::generate(bytes.begin(), bytes.end(), random);
    return bytes;
}

void append_with_noise(std::mt19937& random, const samples& clean, float sigma, samples& stream)
{
    std::normal_distribution<float> noise(0, sigma);
    for (const std::complex<float> value : clean)
        stream.emplace_back(value.real() + noise(random), value.imag() + noise(random));
}

/// Returns the counters.
template <class Receiver, class Settings, class Describe>
auto expect_same_frames(Settings settings, const samples& stream, const Describe& describe)
{
    const auto receive = [&](int threads, size_t piece) {
        settings.threads = threads;
        Receiver receiver(settings);
        std::vector<decltype(describe(receiver.flush().front()))> found;
        for (size_t first = 0; first < stream.size() + piece; first += piece)
            for (const auto& frame :
                 first < stream.size()
                     ? receiver.push(&stream[first], std::min(piece, stream.size() - first))
                     : receiver.flush())
                found.push_back(describe(frame));
        return std::make_pair(found, receiver.counters());
    };
    const auto expected = receive(1, stream.size());
    EXPECT_TRUE(receive(2, stream.size()) == expected);
    EXPECT_TRUE(receive(3, 30011) == expected);
    return expected.second;
}

TEST(threads, a_failure_reaches_the_caller_after_all_jobs_have_ended)
{
    worker_pool pool(3);
    std::atomic<int> ended{0};
    const auto job = [&](size_t index) {
        if (index == 1)
            throw std::invalid_argument("the second");
        ++ended;
    };
    EXPECT_THROW(pool.run(20, job), std::invalid_argument);
    EXPECT_EQ(ended, 19);
}

TEST(threads, decoders)
{
    constexpr size_t frames = 75;
    std::mt19937 random(1);
    for (const char* spec : {"wifi-648-1/2", "nr:tbs=100,n=300", "lte-turbo-256", "conv-1/2:k=99",
                             "turbo:k=50", "rs-20-12", "gf256-128-64"}) {
        const auto coder = make_encoder(any_code(spec));
        bit_string words(frames * coder->n());
        coder->encode(random_bits(random, frames * coder->k()).data(), frames, words.data());
        const std::vector<float> received = noisy(random, words, 0.85F);
        const auto decode = [&](const char* settings) {
            bit_string bits(frames * coder->k());
            std::vector<decode_status> status(frames);
            std::vector<int> counts(frames);
            make_decoder(any_code(spec), settings)
                ->decode(received.data(), frames,
                         {bits.data(), status.data(), nullptr, nullptr, counts.data()});
            for (const decode_status& one : status)
                counts.push_back(one.checks_hold ? one.iterations : -one.iterations);
            return std::make_pair(bits, counts);
        };
        EXPECT_EQ(decode("threads=3"), decode("threads=1")) << spec;
    }
}

TEST(threads, all_follow_a_change_of_length)
{
    constexpr size_t frames = 50;
    std::mt19937 random(1);
    const auto coder = make_encoder(any_code("conv:g=171/133,k=104"));
    const bit_string messages = random_bits(random, frames * coder->k());
    bit_string words(frames * coder->n());
    coder->encode(messages.data(), frames, words.data());
    const auto shared = make_decoder(any_code("conv:g=171/133,k=400"), "threads=2");
    shared->elastic()->set_length(104);
    bit_string bits(messages.size());
    shared->decode(noisy(random, words, 0.4F).data(), frames, {bits.data()});
    EXPECT_EQ(bits, messages);
}

TEST(threads, wifi_with_packets_that_fail_and_collide)
{
    using namespace wlan;
    std::mt19937 random(1);
    transmitter sender;
    samples stream;
    for (int packet = 0; packet < 120; ++packet) {
        const auto format = static_cast<packet_format>(packet % 23 == 0 ? 4 : random() % 4);
        packet_mode mode{format,
                         static_cast<int>(random() % 4) * (format == packet_format::dsss ? 1 : 2)};
        mode.coding = format == packet_format::dsss
                          ? (mode.mcs < 2 ? channel_coding::barker : channel_coding::cck)
                      : format != packet_format::legacy && packet % 2 == 0 ? channel_coding::ldpc
                                                                           : channel_coding::bcc;
        samples clean = sender.transmit({with_fcs(random_bytes(random, 150))}, mode);
        clean.resize(packet % 11 == 5 ? clean.size() * 3 / 4 : clean.size() + random() % 2 * 300);
        append_with_noise(random, clean, 0.11F, stream);
    }
    receiver_settings settings;
    settings.keep_bad = true;
    const auto describe = [](const frame& one) {
        return std::make_tuple(one.sample, one.bytes, one.snr_db, one.channel, one.fcs_ok);
    };
    auto counters = expect_same_frames<receiver>(settings, stream, describe);
    EXPECT_GT(counters["decoded"], 70);
    EXPECT_GT(counters["bad_fcs"], 10);
    settings.offsets_hz = {0, 1e5};
    stream.resize(stream.size() / 4);
    expect_same_frames<receiver>(settings, stream, describe);
}

TEST(threads, link)
{
    std::mt19937 random(1);
    link::transmitter sender;
    samples stream;
    for (int burst = 0; burst < 30; ++burst)
        append_with_noise(random,
                          sender.transmit(random_bytes(random, 300), link::code("wifi-648-1/2"),
                                          modulation::qpsk),
                          0.3F, stream);
    const auto describe = [](const link::frame& one) {
        return std::make_pair(one.measured.sample, one.bytes);
    };
    EXPECT_EQ(
        expect_same_frames<link::receiver>(link::receiver_settings{}, stream, describe)["frames"],
        30);
}

TEST(threads, satellites)
{
    std::mt19937 random(1);
    const auto describe = [](const auto& one) {
        return std::make_tuple(one.sample, one.data, one.cfo_hz);
    };
    const auto stream_from = [&](auto&& sender, const std::vector<uint8_t>& bytes) {
        samples stream;
        append_with_noise(random, sender.transmit(bytes), 0.3F, stream);
        append_with_noise(random, sender.flush(), 0.3F, stream);
        return stream;
    };
    const ccsds::settings telemetry{ccsds::modulation::bpsk, 19200, 9600};
    const samples frames =
        stream_from(ccsds::transmitter(telemetry), random_bytes(random, 10 * 223));
    EXPECT_EQ(expect_same_frames<ccsds::receiver>(telemetry, frames, describe)["frames"], 10);

    std::vector<uint8_t> packets = random_bytes(random, 80 * 188);
    for (size_t first = 0; first < packets.size(); first += 188)
        packets[first] = 0x47;
    const samples broadcast = stream_from(dvbs2::transmitter({}), packets);
    EXPECT_GE(expect_same_frames<dvbs2::receiver>(dvbs2::signal{}, broadcast, describe)["packets"],
              80);
}

} // namespace
} // namespace gr::softfec
