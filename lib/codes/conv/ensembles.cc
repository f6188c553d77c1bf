// SPDX-License-Identifier: GPL-3.0-or-later
// Each graph has a few long, light checks, each at one phase of the puncturing period, so that
// most hold no punctured bit or just one. Where a graph fails, the next starts afresh.
//
// The graphs come from hill climbing over the checks up to degree 31, their phases, scales and
// damping, on simulated 200-bit frames near BER 1e-5: the first on all frames, with a penalty for
// work, and each later one on the frames that those before it fail. At rate 2/3 the first two
// are swapped, which is better.

#include "codes/conv/ensembles.h"

#include <string_view>

namespace gr::softfec::conv {
namespace {

constexpr int iterations_before_next_graph = 40;

struct check_entry {
    uint64_t on_first;
    uint64_t on_second;
    size_t phase;
    float scale;
};

struct graph_entry {
    float step;
    std::vector<check_entry> checks;
};

struct ensemble {
    std::string_view code;
    float quartile; ///< of true log-likelihood ratios where the graphs were chosen
    std::vector<graph_entry> graphs;
};

const std::vector<ensemble>& ensembles()
{
    static const std::vector<ensemble> table{
        {"conv-1/2",
         3.6F,
         {{0.8F, {{02004203, 03122011, 0, 1.0F}}},
          {0.7F, {{040002203, 062500011, 0, 0.9F}}},
          {0.7F, {{010612501, 014000107, 0, 0.1F}, {01060402203, 01401100011, 0, 0.8F}}}}},
        {"conv-2/3",
         6.1F,
         {{0.8F, {{01061120233, 01400200101, 0, 1.0F}, {0624403, 0500211, 1, 0.9F}}},
          {0.7F,
           {{014453, 012121, 0, 0.6F}, {0445207, 0640025, 0, 0.9F}, {062501, 050107, 0, 0.8F}}},
          {1.0F,
           {{0445207, 0640025, 0, 1.0F},
            {0145123, 0120071, 1, 1.0F},
            {0431203, 0601011, 0, 0.4F}}}}},
        {"conv-3/4",
         8.2F,
         {{0.8F,
           {{0145140005, 0120020233, 0, 0.8F},
            {0321, 0267, 1, 0.1F},
            {02041, 03147, 2, 0.9F},
            {07402203, 04100011, 2, 0.9F}}},
          {1.0F,
           {{04301133, 06006001, 1, 0.9F},
            {06143, 05251, 0, 0.1F},
            {0624403, 0500211, 2, 0.9F},
            {0321, 0267, 1, 0.1F},
            {0106055, 0140103, 0, 0.9F}}},
          {1.0F,
           {{0145140005, 0120020233, 0, 0.7F},
            {02140505, 03003133, 0, 0.1F},
            {0105000201, 0142404407, 1, 1.0F},
            {07402203, 04100011, 2, 1.0F}}}}},
        {"conv-5/6",
         11.2F,
         {{0.8F,
           {{01413, 01261, 4, 1.0F},
            {0755, 0403, 3, 0.8F},
            {0117, 0155, 2, 0.8F},
            {02041, 03147, 3, 0.6F},
            {021003, 030611, 2, 1.0F},
            {07402203, 04100011, 0, 0.7F}}},
          {1.0F,
           {{04304502065, 06001002013, 0, 1.0F},
            {04050203, 06226011, 0, 0.7F},
            {02041, 03147, 0, 0.4F},
            {0742001, 0413207, 1, 0.8F},
            {021003, 030611, 2, 1.0F},
            {02603, 03411, 3, 0.5F}}},
          {0.8F,
           {{07402203, 04100011, 0, 0.9F},
            {03120055, 02402103, 3, 0.1F},
            {010040102203, 014542200011, 3, 1.0F},
            {0620501, 0506107, 1, 0.3F},
            {021003, 030611, 2, 1.0F},
            {01413, 01261, 4, 0.9F}}}}},
    };
    return table;
}

decoding_plan plan_of(const ensemble& entry)
{
    decoding_plan plan{{}, entry.quartile, true};
    for (const graph_entry& graph : entry.graphs) {
        decoding_stage& stage = plan.stages.emplace_back();
        stage.iterations = iterations_before_next_graph;
        stage.restarts = true;
        for (const check_entry& check : graph.checks)
            stage.layers.push_back(
                {{{{check.on_first, check.on_second}, check.phase}}, {check.scale, graph.step}});
    }
    plan.stages.back().iterations.reset();
    return plan;
}

} // namespace

std::optional<decoding_plan> ensemble_for(const general_code& code)
{
    for (const ensemble& entry : ensembles())
        if (entry.code == wifi_name_of(code))
            return plan_of(entry);
    return std::nullopt;
}

} // namespace gr::softfec::conv
