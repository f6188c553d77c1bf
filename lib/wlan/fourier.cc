// SPDX-License-Identifier: GPL-3.0-or-later
#include "wlan/fourier.h"

#include <gnuradio/fft/fft.h>

#include <algorithm>

namespace gr::softfec::wlan {

struct fourier_transform::plans {
    fft::fft_complex_fwd forward{fft_size};
    fft::fft_complex_rev inverse{fft_size};
};

fourier_transform::fourier_transform() : d_plans(std::make_unique<plans>()) {}

fourier_transform::~fourier_transform() = default;

const sample* fourier_transform::synthesise(const tone_plan& tones, const sample* by_tone)
{
    sample* bins = d_plans->inverse.get_inbuf();
    std::fill_n(bins, fft_size, 0);
    const float scale = 1 / std::sqrt(static_cast<float>(tones.size()));
    for (size_t tone = 0; tone < tones.size(); ++tone)
        bins[tones.bin(tone)] = by_tone[tone] * scale;
    d_plans->inverse.execute();
    return d_plans->inverse.get_outbuf();
}

sample* fourier_transform::window()
{
    return d_plans->forward.get_inbuf();
}

void fourier_transform::analyse(const tone_plan& tones, sample scale, sample* by_tone)
{
    d_plans->forward.execute();
    const sample* bins = d_plans->forward.get_outbuf();
    scale *= std::sqrt(static_cast<float>(tones.size())) / fft_size;
    // The tones are the last bins, then those after bin 0.
    const size_t half = tones.size() / 2;
    const auto scaled = [scale](sample value) { return value * scale; };
    std::transform(bins + fft_size - half, bins + fft_size, by_tone, scaled);
    std::transform(bins + 1, bins + 1 + half, by_tone + half, scaled);
}

} // namespace gr::softfec::wlan
