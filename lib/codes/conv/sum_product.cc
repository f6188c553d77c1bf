// SPDX-License-Identifier: GPL-3.0-or-later
// Two steps: sum-product on the code bits alone, then regeneration of the message from them.
// A long frame is decoded in overlapping windows, each of which stops when its own checks hold.

#include "codes/conv/sum_product.h"

#include "base/arithmetic.h"
#include "codes/conv/code_graph.h"
#include "codes/shared/quantiser.h"
#include "codes/shared/soft_bits.h"
#include "codes/shared/status.h"
#include "codes/shared/sum_product.h"

#include <limits>

namespace gr::softfec::conv {
namespace {

constexpr size_t window_steps = 2048;
constexpr size_t margin_steps = 160;

/// Two checks can outvote the channel.
constexpr float channel_limit = 1.5F * sum_product_limit;

class sum_product : public any_length_decoder
{
public:
    sum_product(const general_code& code, const decoding_plan& plan, int max_iterations,
                instruction_set set)
        : d_plan(plan), d_max_iterations(max_iterations), d_memory(code.memory),
          d_pattern(code.sizes), d_window(round_up(window_steps, d_pattern.period())),
          d_margin(round_up(margin_steps, d_pattern.period())), d_quantiser(set),
          d_graph(code, plan, std::min(code.k + d_memory, d_window + 2 * d_margin), set)
    {
    }

    decode_status decode(const float* soft_bits, size_t k, const decoder_output& output) override
    {
        const size_t steps = k + d_memory;
        const float gain = load(soft_bits, steps);
        d_message.resize(steps);
        d_code_bits.resize(output.soft_codeword ? 2 * steps : 0);

        decode_status worst{0, true};
        for (size_t first = 0; first < steps;) {
            const size_t start = excess(first, d_margin);
            const size_t end = std::min(first + d_window + d_margin, steps);
            const size_t last = end == steps ? steps : first + d_window;
            d_graph.load(&d_pairs[2 * start], end - start, start == 0, end == steps);
            worst = worse_of(worst, run_stages(first - start, last - start + d_memory));
            d_graph.read_message(first - start, last - start, &d_message[first]);
            if (output.soft_codeword)
                d_graph.read_pairs(first - start, last - start, &d_code_bits[2 * first]);
            first = last;
        }

        const auto to_soft_bit = soft_bit_converter(gain);
        std::transform(d_message.data(), d_message.data() + k, output.bits,
                       [](float value) { return value < 0; });
        if (output.soft_bits)
            std::transform(d_message.data(), d_message.data() + k, output.soft_bits, to_soft_bit);
        if (output.soft_codeword) {
            std::transform(d_code_bits.begin(), d_code_bits.end(), d_code_bits.begin(),
                           to_soft_bit);
            d_pattern.apply(d_code_bits.data(), steps, output.soft_codeword);
        }
        return worst;
    }

private:
    /// Returns the gain.
    float load(const float* soft_bits, size_t steps)
    {
        const std::optional<float> gain =
            d_plan.quartile ? d_quantiser.gain_for(soft_bits, d_pattern.sent_before(2 * steps),
                                                   0.25F, *d_plan.quartile)
                            : 1;
        // A frame of infinities holds hard decisions, which need room to be overturned.
        const float limit = gain ? channel_limit : *d_plan.quartile;
        d_pairs.resize(2 * steps);
        d_pattern.restore(soft_bits, steps, d_pairs.data());
        for (float& value : d_pairs)
            value = limited(value * -gain.value_or(1), limit);
        return gain.value_or(1);
    }

    decode_status run_stages(size_t first_checked, size_t last_checked)
    {
        int iterations = 0;
        size_t fewest_failed = std::numeric_limits<size_t>::max();
        for (size_t stage = 0; stage < d_plan.stages.size() && iterations < d_max_iterations;
             ++stage) {
            d_graph.begin_stage(stage);
            const int stop =
                std::min(iterations + d_plan.stages[stage].iterations.value_or(d_max_iterations),
                         d_max_iterations);
            while (iterations < stop) {
                d_graph.iterate(stage);
                ++iterations;
                const size_t failed = d_graph.failed_checks(first_checked, last_checked);
                if (failed == 0)
                    return {iterations, true};
                if (d_plan.keeps_best && failed < fewest_failed) {
                    fewest_failed = failed;
                    d_graph.keep();
                }
            }
        }
        if (d_plan.keeps_best)
            d_graph.recall();
        return {iterations, false};
    }

    decoding_plan d_plan;
    int d_max_iterations;
    size_t d_memory;
    puncturing d_pattern;
    size_t d_window;
    size_t d_margin;
    quantiser d_quantiser;
    code_graph d_graph;
    std::vector<float> d_pairs;
    std::vector<float> d_message;
    std::vector<float> d_code_bits;
};

} // namespace

std::unique_ptr<any_length_decoder> make_sum_product(const general_code& code,
                                                     const decoding_plan& plan, int max_iterations,
                                                     instruction_set set)
{
    return std::make_unique<sum_product>(code, plan, max_iterations, set);
}

} // namespace gr::softfec::conv
