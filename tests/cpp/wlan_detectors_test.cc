// SPDX-License-Identifier: GPL-3.0-or-later
#include "estimators.h"

#include "phy/wlan/dsss/barker_synchroniser.h"
#include "phy/wlan/rx/channel_trainer.h"

#include <gnuradio/softfec/wlan/transmitter.h>

#include <algorithm>

namespace gr::softfec::wlan {
namespace {

constexpr int64_t lead = 1000; // samples before a packet

/// Antennas are slow to make, so one takes a stream after another.
struct test_input : antennas {
    test_input() : antennas({}, 0) {}

    /// Returns the position of the first sample.
    int64_t hold(const sample_vector& samples)
    {
        reopen();
        const int64_t origin = end();
        const sample* first = samples.data();
        push(&first, 0, samples.size());
        close();
        return origin;
    }
};

sample_vector packet_of(const packet_mode& mode)
{
    sample_vector samples = transmitter().transmit({byte_string(20, 0x5a)}, mode);
    samples.insert(samples.begin(), lead, 0);
    samples.resize(samples.size() + 300);
    return samples;
}

TEST(packet_detector, white_noise_at_any_level_passes_in_less_than_one_window_of_50000)
{
    constexpr size_t count = 1 << 20;
    constexpr int rounds = 24;
    signal_source source;
    test_input input;
    packet_detector detector(1, 1);
    double alarms = 0;
    for (int round = 0; round < rounds; ++round) {
        detector.restart(input.hold(source.noise(count, from_db(10 * round - 120))));
        while (detector.scan(input, input.end()))
            ++alarms;
    }
    // Dividing by the energy lightens the tail, and one alarm may stand for several windows.
    EXPECT_TRUE(
        is_near_theory(alarms / (rounds * count / 16.0), std::exp(-120 * 0.3 * 0.3), 0.1, 1));
}

TEST(ofdm_synchroniser, timing_is_exact_and_the_frequency_has_the_variance_of_mooses_estimate)
{
    const sample_vector packet = packet_of({});
    signal_source source;
    fourier_transform transform;
    ofdm_synchroniser synchroniser(transform, {});
    test_input input;
    packet_detector detector(1, 1);
    for (const double snr : {from_db(3), from_db(20)}) {
        statistics coarse;
        statistics fine;
        for (int trial = 0; trial < 300; ++trial) {
            const double frequency = source.between(-0.1, 0.1);
            const int64_t origin =
                input.hold(source.with_noise(turned(packet, frequency), 1 / snr));
            detector.restart(origin);
            const detection found = detector.scan(input, input.end()).value_or(detection{});
            const auto sync = synchroniser.synchronise(input, found).value_or(synchronisation{});
            ASSERT_EQ(sync.start, origin + lead);
            coarse.add(found.frequency - frequency);
            fine.add(sync.frequency - frequency);
        }
        EXPECT_TRUE(coarse.is_unbiased());
        EXPECT_TRUE(fine.is_unbiased());
        // Of 80 pairs at a lag of 64, 16 samples stand in two, where their noise cancels.
        const double variance = (64 / snr + 40 / (snr * snr)) / std::pow(80 * 64, 2);
        EXPECT_TRUE(is_near_theory(fine.mean_square(), variance, 0.8, 1.3));
    }
}

TEST(ofdm_synchroniser, it_refuses_nearly_every_false_detection)
{
    constexpr int trials = 20000;
    constexpr int64_t apart = 100;
    test_input input;
    input.hold(signal_source().noise(trials * apart + 2 * lead));
    fourier_transform transform;
    ofdm_synchroniser synchroniser(transform, {});
    statistics passed;
    for (int trial = 0; trial < trials; ++trial)
        passed.add(synchroniser.synchronise(input, {lead + trial * apart, 0}).has_value());
    // The matched filter passes 128 delays x 2e-4, and the repetition 0.7% or, after it, some more.
    EXPECT_LT(passed.mean(), 4 * 128 * 2e-4 * 0.007);
}

/// Calls `use` with a cursor after the preamble of each of so many packets in this noise.
template <class Use>
void after_preambles(int count, double noise, const Use& use)
{
    signal_source source;
    sample_vector preamble = packet_of({});
    preamble.resize(lead + preamble_ticks);
    preamble.erase(preamble.begin(), preamble.begin() + lead);
    fourier_transform transform;
    test_input input;
    packet_cursor cursor(input, transform, 1, best_simd);
    for (int i = 0; i < count; ++i) {
        synchronisation sync{};
        sync.start = input.hold(source.with_noise(preamble, noise));
        cursor.begin(sync);
        use(cursor);
    }
}

TEST(channel_trainer, the_noise_and_the_snr_of_a_tone_are_unbiased)
{
    channel_smoothers smoothers(best_simd);
    for (const double snr : {from_db(3), from_db(25)}) {
        statistics inverses;
        after_preambles(300, 1 / snr, [&](packet_cursor& cursor) {
            channel_trainer trainer(cursor, smoothers);
            trainer.train_legacy(nullptr);
            inverses.add(1 / trainer.channel().snr);
        });
        // The signal fills 52 tones of the 64.
        EXPECT_TRUE(is_near_theory(inverses.mean(), 52 / (64 * snr), 0.96, 1.06));
    }
}

TEST(interference, even_noise_passes_on_one_tone_in_3000)
{
    statistics distrusted;
    after_preambles(3000, 0.1, [&](packet_cursor& cursor) {
        const std::vector<float> trust = find_interference(cursor).value_or(interference{}).trust;
        distrusted.add(std::count_if(trust.begin(), trust.end(), [](float x) { return x < 1; }));
    });
    EXPECT_TRUE(is_near_theory(distrusted.mean() / 52, 1 / 3000.0, 0.5, 2));
}

TEST(barker_synchroniser, noise_passes_in_less_than_one_look_of_9000)
{
    constexpr int looks = 60000;
    constexpr int64_t apart = 83;
    test_input input;
    input.hold(signal_source().noise(looks * apart + lead));
    dsss::subchannel_view view(input, {});
    dsss::barker_synchroniser synchroniser(view, best_simd);
    statistics passed;
    for (int look = 0; look < looks; ++look)
        passed.add(synchroniser.look(lead + look * apart) > 0);
    EXPECT_LT(passed.mean(), 1 / 9000.0);
}

TEST(barker_synchroniser, it_finds_the_header_and_the_frequency_near_its_bound)
{
    constexpr int64_t heard = lead + 60 * dsss::symbol_ticks;
    constexpr double snr = 1; // of a sample
    const sample_vector packet = packet_of({packet_format::dsss, 0, channel_coding::barker});
    signal_source source;
    test_input input;
    dsss::subchannel_view view(input, {});
    dsss::barker_synchroniser synchroniser(view, best_simd);
    statistics errors;
    for (int trial = 0; trial < 150; ++trial) {
        const double frequency = source.between(-0.04, 0.04);
        const int64_t origin = input.hold(source.with_noise(turned(packet, frequency), 1 / snr));
        ASSERT_GT(synchroniser.look(origin + heard), 0);
        const auto sync =
            synchroniser.synchronise(origin + heard, 0).value_or(dsss::synchronisation{});
        ASSERT_NEAR(sync.header_start, origin + lead + 144 * dsss::symbol_ticks, 1);
        errors.add(sync.frequency - frequency);
    }
    // A single lag of 12 among 89 symbols is not efficient, and the fingers miss some energy.
    EXPECT_TRUE(errors.is_unbiased());
    EXPECT_TRUE(is_near_theory(errors.mean_square(), frequency_bound(snr, 89 * dsss::symbol_ticks),
                               1.2, 3));
}

} // namespace
} // namespace gr::softfec::wlan
