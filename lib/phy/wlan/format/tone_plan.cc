// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/format/tone_plan.h"

#include "phy/wlan/format/he_training_signs.h"

#include <array>
#include <cmath>
#include <string>
#include <utility>

namespace gr::softfec::wlan {
namespace {

struct outline {
    int width;
    int period;
    int innermost; ///< subcarrier, on the upper side
    std::string long_training;
    std::vector<int> pilots; ///< on the upper side
    size_t interleaver_columns = 0;
    size_t mapping_distance = 1;
    size_t interleaver_rotation = 0;
};

float sign_of(char symbol)
{
    return symbol == '+' ? 1.0F : symbol == '-' ? -1.0F : 0.0F;
}

std::string negated(std::string signs)
{
    for (char& sign : signs)
        sign = sign == '+' ? '-' : '+';
    return signs;
}

/// The legacy long training field, with `middle` at DC.
std::string legacy_signs(const std::string& middle)
{
    return "++--++-+-++++++--++-+-++++" + middle + "+--++-+-+-----++--+-+-++++";
}

std::vector<float> pilot_pattern_for(size_t pilots)
{
    if (pilots == 4)
        return {1, 1, 1, -1};
    if (pilots == 6)
        return {1, 1, 1, -1, -1, 1};
    return {1, 1, 1, -1, -1, 1, 1, 1};
}

tone_plan plan_of(const outline& shape)
{
    tone_plan plan;
    plan.width = shape.width;
    plan.period = shape.period;
    plan.interleaver_columns = shape.interleaver_columns;
    plan.interleaver_rotation = shape.interleaver_rotation;
    plan.pilot_pattern = pilot_pattern_for(2 * shape.pilots.size());
    plan.pilots_rotate = true;
    const int half = static_cast<int>(shape.long_training.size()) / 2;
    plan.power_tones = 2 * half;
    for (int tone = 0; tone < 2 * half; ++tone) {
        const int distance = shape.innermost + (tone < half ? half - 1 - tone : tone - half);
        plan.subcarriers.push_back(tone < half ? -distance : distance);
        plan.long_training.push_back(sign_of(shape.long_training[tone]));
        const bool is_pilot = std::count(shape.pilots.begin(), shape.pilots.end(), distance) != 0;
        (is_pilot ? plan.pilot_tones : plan.data_tones).push_back(tone);
    }
    const size_t row = plan.data_tones.size() / shape.mapping_distance;
    for (size_t i = 0; i < plan.data_tones.size(); ++i)
        plan.mapped_data_tones.push_back(
            plan.data_tones[i % row * shape.mapping_distance + i / row]);
    return plan;
}

/// The signs stand `spacing` subcarriers apart, centred on DC. Their tones carry the power of all.
tone_plan with_short_training(tone_plan plan, const std::string& signs, int spacing)
{
    const auto used =
        static_cast<double>(signs.size() - std::count(signs.begin(), signs.end(), '0'));
    const auto part = static_cast<float>(std::sqrt(plan.power_tones / used / 2));
    for (const int subcarrier : plan.subcarriers) {
        const size_t place = subcarrier / spacing + signs.size() / 2;
        const bool carries = subcarrier % spacing == 0 && place < signs.size();
        plan.short_training.push_back(sample(part, part) * (carries ? sign_of(signs[place]) : 0));
    }
    return plan;
}

tone_plan with_legacy_short_training(tone_plan plan)
{
    std::string signs;
    for (int subchannel = 0; subchannel < plan.width; ++subchannel)
        signs += std::string(subchannel == 0 ? "" : "000") + "+-+--+0--++++";
    return with_short_training(std::move(plan), signs, 4);
}

tone_plan with_fixed_pilots(tone_plan plan)
{
    plan.pilots_rotate = false;
    return plan;
}

tone_plan make_he_plan(const outline& shape, const std::string& short_signs)
{
    tone_plan plan = with_short_training(plan_of(shape), short_signs, 16);
    plan.turns_by_subchannel = false;
    return plan;
}

/// Every second or fourth subcarrier, in a shorter period.
tone_plan thinned(const tone_plan& full, int step, std::string_view signs)
{
    tone_plan plan;
    plan.width = full.width;
    plan.period = full.period / step;
    plan.power_tones = full.power_tones / step;
    plan.turns_by_subchannel = false;
    for (size_t tone = 0; tone < full.size(); ++tone) {
        if (full.subcarriers[tone] % step != 0)
            continue;
        if (std::count(full.pilot_tones.begin(), full.pilot_tones.end(), tone) != 0)
            plan.pilot_tones.push_back(plan.size());
        if (full.width > 1)
            plan.former_long_training.push_back(full.long_training[tone]);
        plan.long_training.push_back(sign_of(signs[plan.size()]));
        plan.subcarriers.push_back(full.subcarriers[tone] / step);
    }
    return plan;
}

} // namespace

/// IEEE 802.11-2020, 17.3.3 and 17.3.5.9.
const tone_plan& legacy_tones()
{
    static const tone_plan plan = with_fixed_pilots(
        with_legacy_short_training(plan_of({1, legacy_period, 1, legacy_signs(""), {7, 21}, 16})));
    return plan;
}

/// IEEE 802.11-2020: training in 19.3.9.4.6 and 21.3.8.3.5, pilots in 19.3.11.10 and 21.3.10.10.
const tone_plan& ht_tones(int width)
{
    static const std::string one = legacy_signs("+");
    static const std::string two = one + "---++-+-++-" + one;
    static const std::array plans{
        with_legacy_short_training(
            plan_of({1, legacy_period, 1, "++" + legacy_signs("") + "--", {7, 21}, 13, 4, 11})),
        with_legacy_short_training(
            plan_of({2, legacy_period, 2, one + "---+-++-" + one, {11, 25, 53}, 18, 6, 29})),
        with_legacy_short_training(
            plan_of({4, legacy_period, 2, two + "+-+-+--+" + two, {11, 39, 75, 103}, 26, 9, 58}))};
    return plans.at(width / 2);
}

const tone_plan& he_signal_tones()
{
    static const tone_plan plan = with_fixed_pilots(ht_tones());
    return plan;
}

/// IEEE 802.11ax-2021, 27.3.11.5.
const tone_plan& he_legacy_signal_tones()
{
    static const tone_plan plan = [] {
        tone_plan wider = with_fixed_pilots(
            plan_of({1, legacy_period, 1, "--" + legacy_signs("") + "-+", {7, 21}, 16}));
        wider.data_tones = {wider.data_tones.begin() + 2, wider.data_tones.end() - 2};
        return wider;
    }();
    return plan;
}

/// IEEE 802.11ax-2021: training in 27.3.11.9 and 27.3.11.10, pilots in 27.3.12.13.
const tone_plan& he_tones(int width, int ltf_size)
{
    constexpr int period = 4 * legacy_period;
    static const std::string m = "---+++-+++-++-+";
    static const std::array full{
        make_he_plan(
            {1, period, 2, std::string(he_ltf::size_4_at_20_mhz), {22, 48, 90, 116}, 26, 9, 58},
            m.substr(0, 7) + "0" + m.substr(8)),
        make_he_plan({2,
                      period,
                      3,
                      std::string(he_ltf::size_4_at_40_mhz),
                      {10, 36, 78, 104, 144, 170, 212, 238},
                      0,
                      12},
                     m + "0" + negated(m)),
        make_he_plan({4,
                      period,
                      3,
                      std::string(he_ltf::size_4_at_80_mhz),
                      {24, 92, 158, 226, 266, 334, 400, 468},
                      0,
                      20},
                     m + "+" + negated(m) + "0" + negated(m) + "+" + negated(m))};
    static const std::array halved{thinned(full[0], 2, he_ltf::size_2_at_20_mhz),
                                   thinned(full[1], 2, he_ltf::size_2_at_40_mhz),
                                   thinned(full[2], 2, he_ltf::size_2_at_80_mhz)};
    static const std::array quartered{thinned(full[0], 4, he_ltf::size_1_at_20_mhz),
                                      thinned(full[1], 4, he_ltf::size_1_at_40_mhz),
                                      thinned(full[2], 4, he_ltf::size_1_at_80_mhz)};
    return (ltf_size == 4 ? full : ltf_size == 2 ? halved : quartered).at(width / 2);
}

/// IEEE 802.11-2020, 21.3.7.5.
void phase_ramp(const tone_plan& tones, float phase, float slope, sample* out)
{
    const size_t half = tones.size() / 2;
    phase_ramp(half, phase + static_cast<float>(tones.subcarriers[0]) * slope, slope, out);
    const sample jump = std::polar(
        1.0F, static_cast<float>(tones.subcarriers[half] - tones.subcarriers[0]) * slope);
    std::transform(out, out + half, out + half, [jump](sample value) { return value * jump; });
}

} // namespace gr::softfec::wlan
