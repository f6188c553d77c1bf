// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/conv/code_graph.h"

#include "base/arithmetic.h"
#include "codes/conv/polynomial.h"

namespace gr::softfec::conv {
namespace {

/// On each side of a plane: the longest delay, and the rounding of a run.
constexpr size_t padding = 64 + 2 * run_granule;

} // namespace

code_graph::code_graph(const general_code& code, const decoding_plan& plan, size_t max_steps,
                       instruction_set set)
    : d_pattern(code.sizes), d_kernel(check_kernel_for(set)),
      d_plane_size(round_up(divide_up(max_steps, d_pattern.period()), run_granule) + 2 * padding),
      d_channel(d_pattern.length() * d_plane_size), d_posteriors(d_channel.size()),
      d_kept(d_channel.size()), d_combined(d_plane_size)
{
    const polynomial_pair inverse = extended_euclid(code.pair()).factors;
    for (size_t phase = 0; phase < d_pattern.period(); ++phase) {
        d_basic_checks.push_back(edges_of(basic_check(code), phase));
        d_regenerator.push_back(edges_of(inverse, phase));
    }
    size_t stage_edges = 0;
    size_t layer_edges = 0;
    for (const decoding_stage& stage : plan.stages) {
        d_stages.push_back(graph_of(stage));
        stage_edges = std::max(stage_edges, d_stages.back().edges);
        for (const layer& one : d_stages.back().layers)
            layer_edges = std::max(layer_edges, one.edges);
    }
    d_messages.resize(stage_edges * d_plane_size);
    d_changes.resize(layer_edges * d_plane_size);
    d_scratch.resize(4 * layer_edges * run_granule);
}

size_t code_graph::index_of(size_t place) const
{
    return place * d_plane_size + padding;
}

code_graph::check_edges code_graph::edges_of(const polynomial_pair& polynomials, size_t phase)
{
    check_edges edges;
    for (size_t stream = 0; stream < 2; ++stream) {
        for (size_t delay = 0; delay < 64; ++delay) {
            if ((polynomials[stream] >> delay & 1) == 0)
                continue;
            const size_t periods_back = divide_up(excess(delay, phase), d_pattern.period());
            edges.push_back(
                &d_posteriors[index_of(d_pattern.place_of(stream, phase, delay)) - periods_back]);
            d_overhang = std::max(d_overhang, periods_back);
        }
    }
    return edges;
}

code_graph::stage_graph code_graph::graph_of(const decoding_stage& stage)
{
    stage_graph graph{{}, 0, stage.restarts, stage.exchanges_extrinsics};
    for (const check_layer& given : stage.layers) {
        layer built{{}, given.rule, 0};
        for (const timed_check& check : given.checks) {
            for (size_t phase = 0; phase < d_pattern.period(); ++phase) {
                if (check.phase.value_or(phase) != phase)
                    continue;
                built.checks.push_back(edges_of(check.polynomials, phase));
                built.edges += built.checks.back().size();
            }
        }
        graph.edges += built.edges;
        graph.layers.push_back(std::move(built));
    }
    return graph;
}

void code_graph::load(const float* pairs, size_t steps, bool at_frame_start, bool at_frame_end)
{
    const size_t stride = d_pattern.length();
    d_run_length = round_up(divide_up(steps, d_pattern.period()) + d_overhang, run_granule);
    for (size_t place = 0; place < stride; ++place) {
        float* plane = &d_channel[index_of(place)];
        std::fill(plane - padding, plane, at_frame_start ? known_zero : 0);
        float* next = plane;
        for (size_t bit = place; bit < 2 * steps; bit += stride)
            *next++ = pairs[bit];
        std::fill(next, plane + d_run_length, at_frame_end ? known_zero : 0);
    }
    std::copy(d_channel.begin(), d_channel.end(), d_posteriors.begin());
}

void code_graph::begin_stage(size_t stage)
{
    if (d_stages[stage].restarts)
        std::copy(d_channel.begin(), d_channel.end(), d_posteriors.begin());
    std::fill_n(d_messages.begin(), d_stages[stage].edges * d_run_length, 0);
}

void code_graph::add_to_posteriors(const layer& checks, const float* values, float sign)
{
    for (const check_edges& edges : checks.checks) {
        for (float* run : edges) {
            d_kernel.accumulate(run, values, sign, d_run_length);
            values += d_run_length;
        }
    }
}

void code_graph::iterate(size_t stage)
{
    float* messages = d_messages.data();
    for (const layer& checks : d_stages[stage].layers) {
        if (d_stages[stage].exchanges_extrinsics) {
            add_to_posteriors(checks, messages, -1);
            std::fill_n(messages, checks.edges * d_run_length, 0);
        }
        float* changes = d_changes.data();
        for (const check_edges& edges : checks.checks) {
            d_kernel.update({edges.data(), edges.size(), d_run_length}, checks.rule, messages,
                            changes, d_scratch.data());
            messages += edges.size() * d_run_length;
            changes += edges.size() * d_run_length;
        }
        add_to_posteriors(checks, d_changes.data(), 1);
    }
}

template <class Visitor>
void code_graph::for_steps(const std::vector<check_edges>& by_phase, size_t first_step,
                           size_t last_step, const Visitor& visit)
{
    const size_t period = d_pattern.period();
    for (size_t phase = 0; phase < period; ++phase) {
        d_kernel.combine({by_phase[phase].data(), by_phase[phase].size(), d_run_length},
                         d_combined.data());
        const size_t last = divide_up(excess(last_step, phase), period);
        for (size_t index = divide_up(excess(first_step, phase), period); index < last; ++index)
            visit(index * period + phase, d_combined[index]);
    }
}

size_t code_graph::failed_checks(size_t first_step, size_t last_step)
{
    uint32_t failed = 0;
    for_steps(d_basic_checks, first_step, last_step,
              [&](size_t /*step*/, float value) { failed += value > 0 ? 0 : 1; });
    return failed;
}

void code_graph::read_message(size_t first_step, size_t last_step, float* out)
{
    for_steps(d_regenerator, first_step, last_step,
              [&](size_t step, float value) { out[step - first_step] = value; });
}

void code_graph::read_pairs(size_t first_step, size_t last_step, float* out) const
{
    for (size_t bit = 2 * first_step; bit < 2 * last_step; ++bit)
        *out++ = d_posteriors[index_of(bit % d_pattern.length()) + bit / d_pattern.length()];
}

} // namespace gr::softfec::conv
