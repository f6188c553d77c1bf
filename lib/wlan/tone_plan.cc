// SPDX-License-Identifier: GPL-3.0-or-later
#include "wlan/tone_plan.h"

#include <cmath>
#include <string>

namespace gr::softfec::wlan {
namespace {

// Subcarriers -26 to 26, without 0.
constexpr const char* legacy_long_training = "++--++-+-++++++--++-+-++++"
                                             "+--++-+-+-----++--+-+-++++";
// Subcarriers -24 to 24 in steps of 4, without 0.
constexpr const char* short_training_signs = "+-+--+--++++";

float sign_of(char symbol)
{
    return symbol == '+' ? 1.0F : -1.0F;
}

tone_plan make_plan(const std::string& long_training, bool pilots_rotate,
                    size_t interleaver_columns)
{
    tone_plan plan;
    plan.pilot_pattern = {1, 1, 1, -1};
    plan.pilots_rotate = pilots_rotate;
    plan.interleaver_columns = interleaver_columns;

    // Twelve tones carry the power of all.
    const float short_amplitude = std::sqrt(static_cast<float>(long_training.size()) / 24);
    const char* short_sign = short_training_signs;
    const int edge = static_cast<int>(long_training.size()) / 2;
    for (int subcarrier = -edge; subcarrier <= edge; ++subcarrier) {
        if (subcarrier == 0)
            continue;
        const int distance = std::abs(subcarrier);
        const size_t tone = plan.size();
        plan.subcarriers.push_back(subcarrier);
        (distance == 7 || distance == 21 ? plan.pilot_tones : plan.data_tones).push_back(tone);
        plan.long_training.emplace_back(sign_of(long_training[tone]));
        const float part =
            distance % 4 == 0 && distance <= 24 ? short_amplitude * sign_of(*short_sign++) : 0;
        plan.short_training.emplace_back(part, part);
    }
    return plan;
}

} // namespace

const tone_plan& legacy_tones()
{
    static const tone_plan plan = make_plan(legacy_long_training, false, 16);
    return plan;
}

const tone_plan& ht_tones()
{
    static const tone_plan plan =
        make_plan(std::string("++") + legacy_long_training + "--", true, 13);
    return plan;
}

} // namespace gr::softfec::wlan
