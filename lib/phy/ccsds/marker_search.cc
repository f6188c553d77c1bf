// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ccsds/marker_search.h"

#include <algorithm>
#include <cmath>

// Frame synchronisation by soft correlation with the attached sync marker (ASM), as it leaves the
// convolutional encoder. There is a template, or reading, for each ambiguity: the phase of the
// puncturing, the order and the signs of the generators, and those of I and Q. The correlation is
// divided by the root of the energy under the template, so the level does not matter. A clean
// marker of N symbols scores sqrt(N). In Gaussian noise, score^2 / N has the distribution Beta(1/2,
// (N - 1) / 2): the score is nearly normal, with lighter tails.

namespace gr::softfec::ccsds {

marker_search::marker_search(const format& form, modulation scheme)
{
    using swap = reading::swap;
    const bool is_binary = scheme == modulation::bpsk || scheme == modulation::fsk;
    const bool has_pair = form.inner && form.inner->generators.size() == 2;
    const size_t phases = form.inner ? form.inner->sizes.period().numerator : 1;
    // Without puncturing, the generators' order and inversion look like those of I and Q.
    const size_t variants = has_pair && (is_binary || phases > 1) ? 4 : 1;
    for (size_t variant = 0; variant < variants; ++variant) {
        reading way{form.inner, variant >= 2};
        if (variant % 2 == 1)
            way.code->inverted ^= 2;
        if (way.swaps_generators)
            std::swap(way.code->generators[0], way.code->generators[1]);
        for (way.phase = 0; way.phase < phases; ++way.phase)
            for (const swap swaps : {swap::none, swap::in_pairs, swap::across_pairs})
                for (const bool alternates : {false, true}) {
                    way.swaps = swaps;
                    way.alternates = alternates;
                    if (!is_binary || (swaps == swap::none && !alternates))
                        add(way, form);
                }
    }
}

void marker_search::add(reading way, const format& form)
{
    bit_string sent;
    inner_encoder inner(way.code ? &*way.code : nullptr, form.differential, way.phase);
    for (const uint8_t bit : form.marker)
        inner.push(bit, sent);
    // The first symbols depend on the frame before.
    for (size_t i = way.symbols_in(way.code ? way.code->memory : 0); i < sent.size(); ++i)
        way.marks.emplace_back(way.place_of(static_cast<int64_t>(i)),
                               (sent[i] != 0) != (way.alternates && i % 2 == 1) ? 1 : -1);
    d_readings.push_back(std::move(way));
}

void marker_search::find(const float* symbols, int64_t first, size_t count, float least,
                         std::vector<candidate>& found)
{
    for (const reading& way : d_readings) {
        d_sums.assign(count, 0);
        d_energies.assign(count, 1e-30F);
        float* sums = d_sums.data();
        float* energies = d_energies.data();
        for (const auto& [place, sign] : way.marks) {
            const float* shifted = symbols + place;
            const float factor = sign;
#pragma omp simd
            for (size_t i = 0; i < count; ++i) {
                sums[i] += factor * shifted[i];
                energies[i] += shifted[i] * shifted[i];
            }
        }
        for (size_t i = 0; i < count; ++i)
            if (sums[i] * sums[i] >= least * least * energies[i])
                found.push_back(
                    {first + static_cast<int64_t>(i), &way, sums[i] / std::sqrt(energies[i])});
    }
}

void restore(const float* symbols, const candidate& start, size_t bits, float* out)
{
    const reading& way = *start.way;
    const std::string pattern = way.code ? way.code->sizes.pattern : "1";
    const size_t outputs = way.code ? way.code->sizes.outputs : 1;
    // Over two patterns, everything repeats.
    const size_t length = 2 * pattern.size();
    const size_t sent = 2 * std::count(pattern.begin(), pattern.end(), '1');
    int64_t symbol = 0;
    for (size_t i = 0; i < length; ++i) {
        const size_t output = i % outputs;
        const bool is_sent = pattern[(way.phase * outputs + i) % pattern.size()] == '1';
        const bool is_inverted = way.code && (way.code->inverted >> output & 1) != 0;
        const float sign =
            ((start.score < 0) != is_inverted) != (way.alternates && symbol % 2 == 1) ? -1 : 1;
        const float* from = symbols + way.place_of(symbol);
        for (size_t to = way.swaps_generators ? i ^ 1 : i; to < bits * outputs;
             to += length, from += sent)
            out[to] = is_sent ? sign * *from : 0;
        symbol += is_sent ? 1 : 0;
    }
}

} // namespace gr::softfec::ccsds
