// SPDX-License-Identifier: GPL-3.0-or-later
// Every vector kernel against its scalar reference, where there is no Python: on other processors
// and under the sanitisers.

#include "support.h"

#include "codes/ldpc/encode/carryless_product.h"
#include "phy/wlan/rx/channel_smoother.h"
#include "simd/byte_moves.h"

#include <gnuradio/softfec/any_code.h>
#include <gnuradio/softfec/channel/channel.h>
#include <gnuradio/softfec/conv/decoder.h>
#include <gnuradio/softfec/link/receiver.h>
#include <gnuradio/softfec/link/transmitter.h>
#include <gnuradio/softfec/modem/constellation.h>
#include <gnuradio/softfec/nonbinary/decoder.h>
#include <gnuradio/softfec/turbo/msdd.h>

#include <algorithm>

namespace gr::softfec {
namespace {

using samples = std::vector<std::complex<float>>;

constexpr size_t frames = 11;

template <class Item>
std::vector<Item> random_codewords(basic_encoder<Item>& encoder)
{
    std::mt19937 random(1);
    std::vector<Item> words(frames * encoder.n());
    encoder.encode(random_bits(random, frames * encoder.k()).data(), frames, words.data());
    return words;
}

std::vector<float> noisy_codewords(encoder& encoder, float sigma)
{
    std::mt19937 random(2);
    return noisy(random, random_codewords(encoder), sigma);
}

/// Soft bits where the decoder has them, and otherwise bits.
template <class Item>
std::vector<float> result_of(basic_decoder<Item>& decoder, const std::vector<Item>& received)
{
    bit_string bits(frames * decoder.k());
    std::vector<float> soft_bits(bits.size());
    const bool soft = decoder.has_soft_output();
    decoder.decode(received.data(), frames,
                   {bits.data(), nullptr, soft ? soft_bits.data() : nullptr});
    return soft ? soft_bits : std::vector<float>(bits.begin(), bits.end());
}

template <class Compute>
void expect_same_on_every_set(float tolerance, const Compute& compute)
{
    const std::vector<float> expected = compute(instruction_set::scalar);
    ASSERT_FALSE(vector_sets().empty());
    for (const instruction_set set : vector_sets()) {
        const std::vector<float> got = compute(set);
        for (size_t i = 0; i < expected.size(); ++i)
            ASSERT_NEAR(got[i], expected[i], tolerance * (1 + std::abs(expected[i])))
                << to_string(set) << ", value " << i;
    }
}

TEST(kernels, general_viterbi)
{
    for (const char* generators : {"7/5", "170/133", "133/171/165", "247/371", "463/535/733/745"})
        for (const char* mode : {"truncated", "tail-biting", "stream"}) {
            const any_code code("conv:k=99", options().set("g", generators).set("mode", mode));
            const auto received = noisy_codewords(*make_encoder(code), 1.3F);
            expect_same_on_every_set(0, [&](instruction_set set) {
                return result_of(*make_decoder(code, options().set("simd", to_string(set))),
                                 received);
            });
        }
}

TEST(kernels, codes_of_the_standards)
{
    const auto expect_same = [](const char* spec, const char* settings, float sigma, float slack) {
        const auto received = noisy_codewords(*make_encoder(any_code(spec)), sigma);
        expect_same_on_every_set(slack, [&](instruction_set set) {
            return result_of(*make_decoder(spec, options(settings).set("simd", to_string(set))),
                             received);
        });
    };
    for (const char* spec : {"lte-turbo-40", "lte-turbo-1056", "ccsds-turbo-1784-1/4"}) {
        expect_same(spec, "rule=auto,max_iterations=3", 1.1F, 0);
        expect_same(spec, "rule=max-log,max_iterations=3", 1.1F, 0);
        expect_same(spec, "rule=bcjr,max_iterations=1", 1.1F, 2e-3F);
    }
    expect_same("turbo:k=531", "max_iterations=3", 0.9F, 0);
    expect_same("dvbs2-short-5/6", "max_iterations=3", 0.5F, 0);
    expect_same("rs-255-223", "", 0.4F, 0);
}

TEST(kernels, interleaved_ldpc_frames_finish_at_their_own_times)
{
    // Four, three and two frames fit the cache.
    for (const char* spec : {"wifi-648-1/2", "wifi-1944-1/2", "nr-bg1-72"}) {
        const auto received = noisy_codewords(*make_encoder(any_code(spec)), 0.8F);
        expect_same_on_every_set(0, [&](instruction_set set) {
            return result_of(
                *make_decoder(spec, options("kernel=interleaved").set("simd", to_string(set))),
                received);
        });
    }
}

TEST(kernels, transposes_and_permutations)
{
    std::mt19937 random(1);
    std::vector<int8_t> in(64 * 64);
    std::generate(in.begin(), in.end(), random);
    std::vector<row_source> sources(20);
    for (row_source& source : sources) {
        source.row = random() % 64;
        std::generate(source.lanes.begin(), source.lanes.end(), [&] { return random() % 32; });
    }
    expect_same_on_every_set(0, [&](instruction_set set) {
        std::vector<int8_t> out(2 * in.size());
        byte_moves_for(set).transpose(in.data(), 61, 37, 50, out.data(), 41);
        byte_moves_for(set).permute(in.data(), sources.data(), sources.size(), 64, 64,
                                    &out[in.size()]);
        return std::vector<float>(out.begin(), out.end());
    });
}

TEST(kernels, turning_follows_the_exact_phase)
{
    for (const instruction_set set : available_instruction_sets())
        for (const size_t count : {1, 26, 499, 2048}) {
            samples values(count, {0, 2});
            sample_kernels_for(set).turn(values.data(), std::polar(1.0F, 1.0F),
                                         std::polar(1.0F, 0.25F), count, values.data());
            for (size_t i = 0; i < count; ++i)
                ASSERT_LT(std::abs(values[i] - sample(0, 2) * std::polar(1.0F, 1 + 0.25F * i)),
                          1e-3F)
                    << to_string(set);
        }
}

TEST(kernels, channel_smoothing)
{
    std::mt19937 random(1);
    const wlan::tone_plan& tones = wlan::he_tones(4);
    const std::vector<float> measured = noisy(random, bit_string(2 * tones.size()), 0.3F);
    expect_same_on_every_set(1e-3F, [&](instruction_set set) {
        std::vector<float> parts = measured;
        wlan::channel_smoother(tones, set).smooth(reinterpret_cast<sample*>(parts.data()), 90);
        EXPECT_NE(parts, measured);
        return parts;
    });
}

TEST(kernels, carryless_product)
{
    std::mt19937_64 random(1);
    std::vector<uint64_t> words(40);
    std::generate(words.begin(), words.end(), random);
    for (const size_t size : {2, 4, 10})
        for (const instruction_set set : vector_sets()) {
            std::vector<uint64_t> got = words;
            std::vector<uint64_t> expected = words;
            ldpc::carryless_product_for(set)(&words[1], &words[20], size, got.data());
            ldpc::carryless_product_for(instruction_set::scalar)(&words[1], &words[20], size,
                                                                 expected.data());
            EXPECT_EQ(got, expected);
        }
}

TEST(kernels, any_constellation)
{
    std::mt19937 random(3);
    const std::vector<float> parts = noisy(random, bit_string(202), 3);
    const auto* symbols = reinterpret_cast<const std::complex<float>*>(parts.data());
    for (const char* name : {"8psk", "dvbs2-32apsk-3/4", "nr-qam16", "nr-qam64"})
        for (const demapping method : {demapping::max_log, demapping::exact})
            expect_same_on_every_set(2e-3F, [&](instruction_set set) {
                const demapper any(named_constellation(name), method, set);
                std::vector<float> soft_bits(100 * any.values_per_symbol());
                any.demap(symbols, symbols + 1, 100, 0.3F, soft_bits.data());
                return soft_bits;
            });
}

TEST(kernels, floating_point_ldpc)
{
    const ldpc::code code = ldpc::named_code("wifi-648-1/2");
    const auto received = noisy_codewords(*make_encoder(code), 0.8F);
    for (const char* rule : {"sum-product", "nms", "oms", "posterior-feedback"})
        for (const char* schedule : {"layered", "flooding"})
            expect_same_on_every_set(2e-3F, [&](instruction_set set) {
                ldpc::decoder_settings settings{ldpc::parse_decoding_rule(rule),
                                                ldpc::parse_schedule(schedule),
                                                ldpc::precision::float32, 3};
                settings.simd = set;
                return result_of(*make_decoder(code, settings), received);
            });
}

TEST(kernels, convolutional)
{
    for (const char* name : {"conv-1/2", "conv-3/4"}) {
        const conv::code code(name, 150);
        const auto received = noisy_codewords(*make_encoder(code), 0.65F);
        for (const char* rule : {"viterbi", "bcjr", "max-log", "sum-product"})
            expect_same_on_every_set(5e-3F, [&](instruction_set set) {
                conv::decoder_settings settings{conv::parse_decoding_rule(rule), set};
                settings.max_iterations = 6;
                return result_of(*make_decoder(code, settings), received);
            });
    }
}

TEST(kernels, turbo_and_msdd)
{
    const turbo::code code({100});
    const auto soft_bits = noisy_codewords(*make_encoder(code), 0.9F);
    expect_same_on_every_set(0.02F, [&](instruction_set set) {
        return result_of(*make_decoder(code, {2, false, set}), soft_bits);
    });

    samples received = random_codewords(*make_transmitter(code));
    channel({{parse_fading("rayleigh:doppler=0.05")}}, 0.4F, 1)
        .apply(received.data(), received.size(), received.data());
    for (const char* detector : {"msdd", "msdd-forward", "differential"})
        expect_same_on_every_set(0.02F, [&](instruction_set set) {
            return result_of(
                *turbo::make_receiver(code, {turbo::parse_detector(detector), 3, {2, false, set}}),
                received);
        });
}

TEST(kernels, demapper)
{
    constexpr size_t count = 37;
    samples symbols(count);
    samples gains(count);
    channel({{parse_fading("rayleigh")}}, 1, 1)
        .apply(symbols.data(), count, symbols.data(), gains.data());
    for (const char* name : {"bpsk", "qpsk", "qam16", "qam64", "qam256", "qam1024", "qam4096"})
        for (const demapping method : {demapping::max_log, demapping::exact})
            for (const bool faded : {false, true})
                expect_same_on_every_set(2e-4F, [&](instruction_set set) {
                    const qam_demapper demapper(parse_modulation(name), method, set);
                    std::vector<float> soft_bits(count * demapper.values_per_symbol());
                    demapper.demap(symbols.data(), faded ? gains.data() : nullptr, count, 0.1F,
                                   soft_bits.data());
                    return soft_bits;
                });
}

TEST(kernels, the_link_carries_every_family_of_code_at_an_odd_rate)
{
    const bit_string payload(300, 0x5a);
    link::transmitter transmitter(2.5);
    samples stream;
    for (const char* name : {"wifi-648-1/2", "gf256-128-64", "conv-3/4", "turbo"}) {
        const samples burst = transmitter.transmit(payload, link::code(name), modulation::qpsk);
        stream.insert(stream.end(), burst.begin(), burst.end());
        stream.resize(stream.size() + 500);
    }
    channel({{}}, 0.05F, 1).apply(stream.data(), stream.size(), stream.data());
    for (const instruction_set set : available_instruction_sets()) {
        link::receiver receiver({2.5e6, 1e6, {}, 30, set});
        const size_t early = receiver.push(stream.data(), stream.size()).size();
        EXPECT_EQ(early + receiver.flush().size(), 4U) << to_string(set);
    }
}

} // namespace
} // namespace gr::softfec
