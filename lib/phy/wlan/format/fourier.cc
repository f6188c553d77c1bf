// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/format/fourier.h"

#include "base/arithmetic.h"

#include <gnuradio/fft/fft.h>

#include <array>
#include <cmath>
#include <optional>

namespace gr::softfec::wlan {
namespace {

template <class Plan>
class plan_set
{
public:
    Plan& of_size(size_t size)
    {
        std::optional<Plan>& plan = d_plans.at(__builtin_ctzll(size / legacy_period));
        return plan ? *plan : plan.emplace(static_cast<int>(size));
    }

private:
    std::array<std::optional<Plan>, 5> d_plans;
};

} // namespace

struct fourier_transform::plans {
    plan_set<fft::fft_complex_fwd> forward;
    plan_set<fft::fft_complex_rev> inverse;
};

fourier_transform::fourier_transform() : d_plans(std::make_unique<plans>()) {}

fourier_transform::~fourier_transform() = default;

sample* fourier_transform::forward_input(size_t size)
{
    return d_plans->forward.of_size(size).get_inbuf();
}

const sample* fourier_transform::forward(size_t size)
{
    auto& plan = d_plans->forward.of_size(size);
    plan.execute();
    return plan.get_outbuf();
}

sample* fourier_transform::inverse_input(size_t size)
{
    return d_plans->inverse.of_size(size).get_inbuf();
}

const sample* fourier_transform::inverse(size_t size)
{
    auto& plan = d_plans->inverse.of_size(size);
    plan.execute();
    return plan.get_outbuf();
}

const sample* fourier_transform::synthesise(const tone_plan& tones, int width,
                                            const sample* by_tone)
{
    const int size = tones.period * width;
    const int copies = width / tones.width;
    sample* bins = inverse_input(size);
    std::fill_n(bins, size, 0);
    const auto scale = static_cast<float>(1 / std::sqrt(tones.power_tones * copies));
    const size_t half = tones.size() / 2;
    for (int copy = 0; copy < copies; ++copy)
        for (const size_t first : {size_t{0}, half}) {
            const int subcarrier =
                tones.subcarriers[first] + (2 * copy + 1 - copies) * tones.period / 2;
            std::transform(by_tone + first, by_tone + first + half,
                           bins + (subcarrier + size) % size,
                           [scale](sample value) { return value * scale; });
        }
    for (int lowest = -size / 2; lowest < size / 2 && tones.turns_by_subchannel && width > 1;
         lowest += legacy_period) {
        sample* first = bins + (lowest + size) % size;
        std::transform(
            first, first + legacy_period, first,
            [turn = subchannel_turn(width, lowest)](sample value) { return value * turn; });
    }
    return inverse(size);
}

void fourier_transform::unstretch(size_t size, float clock_error)
{
    const int count = static_cast<int>(size);
    const sample* bins = forward(size);
    sample* weighted = inverse_input(size);
    for (int bin = 0; bin < count; ++bin)
        weighted[bin] = bins[bin] * static_cast<float>(bin < count / 2 ? bin : bin - count);
    const sample* slopes = inverse(size);
    sample* period = forward_input(size);
    const auto scale = static_cast<float>(2 * pi * clock_error / count / count);
    const int middle = count / 2;
    for (int i = 0; i < count; ++i)
        period[i] += slopes[i] * sample(0, scale * static_cast<float>(i - middle));
}

void fourier_transform::analyse(const tone_plan& tones, int width, sample* by_tone)
{
    const int size = tones.period * width;
    const sample* bins = forward(size);
    const auto scaled = [scale = static_cast<float>(std::sqrt(tones.power_tones) / size)](
                            sample value) { return value * scale; };
    const size_t half = tones.size() / 2;
    const sample* lower = bins + size + tones.subcarriers[0];
    const sample* upper = bins + tones.subcarriers[half];
    std::transform(lower, lower + half, by_tone, scaled);
    std::transform(upper, upper + half, by_tone + half, scaled);
}

} // namespace gr::softfec::wlan
