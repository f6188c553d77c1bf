// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/turbo_loop.h"

#include "codes/turbo/settings.h"

#include <cmath>

// Turbo decoding: the two BCJR decoders take turns, and each takes the other's extrinsic output as
// its prior. Messages are probabilities, so they are multiplied. The evidence on the symbols is
// fetched again before each half-iteration, which lets a detector join the loop. A frame stops when
// two half-iterations agree on every bit, and the later is sure of it.
//
// Guards: test_the_decoder_matches_that_of_itpp and
// test_msdd_does_as_well_as_a_floating_point_implementation.

namespace gr::softfec::turbo {
namespace {

/// Tuned: the odds that every bit needs before a frame may stop, an LLR of 5.3.
constexpr float sure_odds = 200;

permutation inverse_of(const permutation& order)
{
    permutation inverse(order.size());
    for (uint32_t position = 0; position < order.size(); ++position)
        inverse[order[position]] = position;
    return inverse;
}

pair_weights outer(const bit_weights& data, const bit_weights& parity)
{
    return {data[0] * parity[0], data[0] * parity[1], data[1] * parity[0], data[1] * parity[1]};
}

pair_weights times(const pair_weights& a, const pair_weights& b)
{
    return {a[0] * b[0], a[1] * b[1], a[2] * b[2], a[3] * b[3]};
}

pair_weights times_data(const pair_weights& pair, const bit_weights& data)
{
    return {pair[0] * data[0], pair[1] * data[0], pair[2] * data[1], pair[3] * data[1]};
}

pair_weights times_parity(const pair_weights& pair, const bit_weights& parity)
{
    return {pair[0] * parity[0], pair[1] * parity[1], pair[2] * parity[0], pair[3] * parity[1]};
}

bit_weights data_part(const pair_weights& pair)
{
    return normalised<2>({pair[0] + pair[1], pair[2] + pair[3]});
}

bit_weights parity_part(const pair_weights& pair)
{
    return normalised<2>({pair[0] + pair[2], pair[1] + pair[3]});
}

const bit_weights either_bit{lane_values::all(1), lane_values::all(1)};

} // namespace

turbo_loop::turbo_loop(const code& code, symbol_layout layout, const decoder_settings& settings)
    : d_k(code.k()), d_settings(settings),
      d_decode(constituent_kernel_for(settings.simd)), d_parts{{{code, 0}, {code, 1}}},
      d_layout(std::move(layout)), d_paired(d_layout.data_of == d_layout.parity_of),
      d_symbol_with_data(inverse_of(d_layout.data_of)),
      d_symbol_with_parity(inverse_of(d_layout.parity_of)), d_posteriors(d_k),
      d_last_posteriors(d_k), d_priors(code.n() / 2), d_inputs(d_parts[0].steps.size()),
      d_outputs(d_inputs.size()), d_factors(d_paired ? 0 : d_inputs.size()),
      d_scratch((d_inputs.size() + 3) * d_parts[0].states)
{
    decoder_table().check(settings);
}

const pair_weights* turbo_loop::priors()
{
    for (size_t symbol = 0; symbol < d_priors.size(); ++symbol) {
        const size_t pair = d_layout.data_of[symbol];
        d_priors[symbol] =
            normalised(d_paired ? times_data(d_joint[pair], d_data[0][pair])
                                : outer(data_prior(pair), d_parity[d_layout.parity_of[symbol]]));
    }
    return d_priors.data();
}

void turbo_loop::note_posterior(size_t time, size_t pair, bool owns_parity)
{
    if (owns_parity && !d_pair_posteriors.empty())
        d_pair_posteriors[pair] = times(d_inputs[time], d_outputs[time]);
    if (pair < d_k)
        d_posteriors[pair] = data_part(times(d_inputs[time], d_outputs[time]));
}

void turbo_loop::half_iteration_paired(size_t index, const pair_weights* evidence)
{
    const auto& steps = d_parts[index].steps;
    for (size_t time = 0; time < steps.size(); ++time) {
        const auto [pair, owns_parity] = steps[time];
        const pair_weights& seen = evidence[d_symbol_with_data[pair]];
        d_inputs[time] = owns_parity ? normalised(times_data(seen, d_data[0][pair]))
                                     : outer(data_part(times(seen, d_joint[pair])), either_bit);
    }
    d_decode(d_parts[index], d_inputs.data(), d_scratch.data(), d_outputs.data());
    for (size_t time = 0; time < steps.size(); ++time) {
        const auto [pair, owns_parity] = steps[time];
        if (owns_parity)
            d_joint[pair] = d_outputs[time];
        else
            d_data[0][pair] = data_part(d_outputs[time]);
        note_posterior(time, pair, owns_parity);
    }
}

void turbo_loop::half_iteration_split(size_t index, const pair_weights* evidence)
{
    const auto& steps = d_parts[index].steps;
    for (size_t time = 0; time < steps.size(); ++time) {
        const auto [pair, owns_parity] = steps[time];
        const size_t own = d_symbol_with_data[pair];
        const size_t other = d_symbol_with_parity[pair];
        auto& [data, parity] = d_factors[time];
        data = data_part(times_data(times_parity(evidence[own], d_parity[d_layout.parity_of[own]]),
                                    d_data[1 - index][pair]));
        parity = owns_parity
                     ? parity_part(times_data(evidence[other], data_prior(d_layout.data_of[other])))
                     : either_bit;
        d_inputs[time] = normalised(outer(data, parity));
    }
    d_decode(d_parts[index], d_inputs.data(), d_scratch.data(), d_outputs.data());
    for (size_t time = 0; time < steps.size(); ++time) {
        const auto [pair, owns_parity] = steps[time];
        const auto& [data, parity] = d_factors[time];
        d_data[index][pair] = data_part(times_parity(d_outputs[time], parity));
        if (owns_parity)
            d_parity[pair] = parity_part(times_data(d_outputs[time], data));
        note_posterior(time, pair, owns_parity);
    }
}

std::array<bool, batch_lanes> turbo_loop::settled() const
{
    lane_values doubts = lane_values::all(0);
    for (size_t bit = 0; bit < d_k; ++bit) {
        const bit_weights& now = d_posteriors[bit];
        const bit_weights& before = d_last_posteriors[bit];
#pragma omp simd
        for (size_t lane = 0; lane < batch_lanes; ++lane) {
            const float against = before[1][lane] > before[0][lane] ? now[0][lane] : now[1][lane];
            doubts[lane] = std::max(doubts[lane], against);
        }
    }
    std::array<bool, batch_lanes> result{};
    std::transform(doubts.begin(), doubts.end(), result.begin(),
                   [](float doubt) { return doubt * sure_odds < 1; });
    return result;
}

void turbo_loop::write(size_t lane, const decoder_output& output, decode_status status) const
{
    for (size_t bit = 0; bit < d_k; ++bit) {
        const bit_weights& posterior = d_posteriors[bit];
        output.bits[lane * d_k + bit] = posterior[1][lane] > posterior[0][lane] ? 1 : 0;
        if (output.soft_bits)
            output.soft_bits[lane * d_k + bit] = std::log(posterior[1][lane] / posterior[0][lane]);
    }
    for (size_t pair = 0; pair < d_pair_posteriors.size(); ++pair) {
        const pair_weights& both = d_pair_posteriors[pair];
        const bit_weights data = pair < d_k ? d_posteriors[pair] : data_part(both);
        const bit_weights parity = parity_part(both);
        float* soft_bits = output.soft_codeword + 2 * (lane * d_pair_posteriors.size() + pair);
        soft_bits[0] = std::log(data[1][lane] / data[0][lane]);
        soft_bits[1] = std::log(parity[1][lane] / parity[0][lane]);
    }
    if (output.status)
        output.status[lane] = status;
}

void turbo_loop::run(const evidence_source& evidence, size_t frames, const decoder_output& output)
{
    for (auto* messages : {&d_data[0], &d_data[1], &d_parity})
        messages->assign(d_priors.size(), either_bit);
    d_joint.assign(d_priors.size(), outer(either_bit, either_bit));
    d_pair_posteriors.assign(output.soft_codeword ? d_priors.size() : 0, d_joint.front());

    std::array<bool, batch_lanes> done{};
    const int halves = 2 * d_settings.max_iterations;
    for (int half = 0; half < halves && std::count(done.data(), done.data() + frames, false) != 0;
         ++half) {
        d_posteriors.swap(d_last_posteriors);
        if (d_paired)
            half_iteration_paired(half % 2, evidence(half));
        else
            half_iteration_split(half % 2, evidence(half));
        const std::array<bool, batch_lanes> agreed =
            half > 0 ? settled() : std::array<bool, batch_lanes>{};
        for (size_t lane = 0; lane < frames; ++lane) {
            if (!done[lane] && (half + 1 == halves || (agreed[lane] && d_settings.stop_early))) {
                write(lane, output, {half / 2 + 1, agreed[lane]});
                done[lane] = true;
            }
        }
    }
}

} // namespace gr::softfec::turbo
