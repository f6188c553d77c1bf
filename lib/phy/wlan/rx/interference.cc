// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/rx/interference.h"

#include <iterator>

// The noise on each tone is measured three times: on the empty tones of two windows of the short
// training field, and in the difference of the long symbols. Each measurement is divided by its
// median over the tones. A tone is distrusted where the mean of these, with those of its two
// neighbours, is too high for even noise.
//
// Guards: interference.* and test_interference_costs_no_more_than_white_noise.

namespace gr::softfec::wlan {
namespace {

/// Tuned: of some seven values of even noise, the mean passes this once in 3000.
constexpr float least_excess = 3.2F;

/// For each tone, what several measurements say of its noise over the usual.
class noise_profile
{
public:
    explicit noise_profile(size_t tones) : d_sums(tones), d_counts(tones) {}

    /// Each is taken against its own median, since a gain control may act between them. A power
    /// below zero is not known.
    void add(const std::vector<float>& powers)
    {
        std::vector<float> known;
        std::copy_if(powers.begin(), powers.end(), std::back_inserter(known),
                     [](float power) { return power >= 0; });
        // The median of an exponential distribution is ln 2 of its mean.
        const float usual = median_of(known) / std::log(2.0F);
        for (size_t tone = 0; tone < powers.size() && usual > 0; ++tone)
            if (powers[tone] >= 0) {
                d_sums[tone] += std::min(powers[tone] / usual, 1e6F);
                ++d_counts[tone];
            }
    }

    float trust(size_t tone) const
    {
        float sum = d_sums[tone];
        float count = d_counts[tone];
        for (size_t near = excess(tone, 1); near < std::min(tone + 2, d_sums.size()); ++near) {
            sum += d_sums[near];
            count += d_counts[near];
        }
        return sum > least_excess * count ? count / sum : 1;
    }

private:
    std::vector<float> d_sums;
    std::vector<float> d_counts;
};

} // namespace

std::optional<interference> find_interference(packet_cursor& cursor)
{
    const tone_plan& tones = legacy_tones();
    const size_t size = tones.size();
    constexpr std::array<int, 4> times{
        short_training_ticks - 2 * legacy_period, short_training_ticks - legacy_period,
        preamble_ticks - 2 * legacy_period, preamble_ticks - legacy_period};
    std::array<sample_vector, times.size()> windows;
    for (size_t i = 0; i < times.size(); ++i) {
        windows[i].resize(cursor.antenna_count() * size);
        cursor.transform_window(tones, times[i], windows[i].data());
    }

    interference found{};
    std::complex<double> turn;
    std::vector<float> powers(size);
    for (size_t first = 0; first < windows[0].size(); first += size) {
        noise_profile profile(size);
        for (const size_t window : {0, 1}) {
            for (size_t tone = 0; tone < size; ++tone)
                powers[tone] = tones.short_training[tone] == sample()
                                   ? std::norm(windows[window][first + tone])
                                   : -1;
            profile.add(powers);
        }
        for (size_t tone = 0; tone < size; ++tone)
            powers[tone] = std::norm(windows[3][first + tone] - windows[2][first + tone]);
        profile.add(powers);
        for (size_t tone = 0; tone < size; ++tone) {
            found.trust.push_back(profile.trust(tone));
            turn +=
                found.trust.back() * windows[3][first + tone] * std::conj(windows[2][first + tone]);
        }
    }
    if (*std::min_element(found.trust.begin(), found.trust.end()) == 1)
        return std::nullopt;
    found.frequency_error = std::arg(turn) / legacy_period;
    return found;
}

} // namespace gr::softfec::wlan
