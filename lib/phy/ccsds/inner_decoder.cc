// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ccsds/inner_decoder.h"

#include "codes/conv/trellis.h"
#include "phy/ccsds/error_event_search.h"

#include <cmath>

namespace gr::softfec::ccsds {

inner_decoder::inner_decoder(const format& form, size_t bits)
    : d_differential(form.differential), d_bits(bits), d_lead(form.inner ? form.inner->memory : 1),
      d_outputs(form.inner ? form.inner->sizes.outputs : 1), d_levels(d_lead + bits + lookahead),
      d_result(bits)
{
    const auto inner = form.plain_inner();
    if (!inner)
        return;
    conv::general_code plain = *inner;
    plain.mode = conv::frame_mode::terminated;
    plain.k = d_levels.size();
    d_viterbi = conv::make_decoder(plain, {});
    d_symbols.resize(d_viterbi->n());
    d_path.resize(plain.k);
    if (conv::has_usual_trellis(plain))
        d_soft_decoder = conv::make_bcjr(plain, false, instruction_set::automatic);
}

const std::vector<float>& inner_decoder::decode(const float* symbols, const candidate& start)
{
    if (d_viterbi) {
        restore(symbols, start, d_bits + lookahead, &d_symbols[d_lead * d_outputs]);
        d_viterbi->decode(d_symbols.data(), 1, {d_path.data()});
        std::transform(d_path.begin(), d_path.end(), d_levels.begin(),
                       [](uint8_t bit) { return 2.0F * bit - 1; });
    } else {
        restore(symbols, start, d_bits, &d_levels[d_lead]);
        // The marker was precoded from a level of zero.
        d_levels[0] = -std::abs(d_levels[1]);
    }
    undo_precoding(false);
    return d_result;
}

const std::vector<float>& inner_decoder::refine(const std::vector<int8_t>& known)
{
    // The decoder's limits suit symbols of about this size.
    float total = 1e-30F;
    for (const float symbol : d_symbols)
        total += std::abs(symbol);
    for (float& symbol : d_symbols)
        symbol *= static_cast<float>(d_symbols.size()) / total;

    constexpr float certain = 200; // tuned: a prior that no error event outweighs
    std::vector<float>& priors = *d_soft_decoder->priors();
    priors.assign(d_levels.size(), 0);
    for (size_t first = 0, end = 0; first < d_bits; first = end + 1) {
        for (end = first; end < d_bits && known[end] != 0; ++end)
            priors[d_lead + end] = certain * known[end];
        if (!d_differential || end == first)
            continue;
        // Precoded, a run of known bits gives its levels up to a sign, which the last pass tells.
        const size_t before = d_lead + first - 1;
        priors[before] = certain;
        float agreement = d_levels[before] * certain;
        for (size_t i = before + 1; i < d_lead + end; ++i) {
            priors[i] = priors[i] > 0 ? -priors[i - 1] : priors[i - 1];
            agreement += d_levels[i] * priors[i];
        }
        for (size_t i = before; agreement < 0 && i < d_lead + end; ++i)
            priors[i] = -priors[i];
    }
    d_soft_decoder->decode(d_symbols.data(), d_levels.size(),
                           {d_path.data(), nullptr, d_levels.data()});
    undo_precoding(true);
    return d_result;
}

void inner_decoder::undo_precoding(bool is_soft)
{
    const float* levels = &d_levels[d_lead];
    if (!d_differential) {
        std::copy_n(levels, d_bits, d_result.begin());
        return;
    }
    for (size_t i = 0; i < d_bits; ++i) {
        const float now = std::abs(levels[i]);
        const float before = std::abs((levels - 1)[i]);
        // An error event that turns both levels over leaves the bit as it is.
        const bool turn_together = is_soft && std::abs(now - before) < same_reliability;
        d_result[i] = std::copysign(turn_together ? 2 * now + 2 : std::min(now, before),
                                    -levels[i] * (levels - 1)[i]);
    }
}

} // namespace gr::softfec::ccsds
