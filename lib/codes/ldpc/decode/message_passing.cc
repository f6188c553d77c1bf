// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/decode/float_engines.h"

#include "codes/ldpc/decode/decoder_families.h"
#include "codes/ldpc/decode/float_pass.h"
#include "simd/simd.h"

#include <algorithm>

namespace gr::softfec::ldpc {
namespace {

class message_passing : public engine<float>
{
public:
    message_passing(const parity_check_matrix& matrix, const decoder_settings& settings)
        : d_matrix(matrix), d_settings(settings), d_kernel(float_kernel_for(settings.simd)),
          d_feedback(settings.rule == decoding_rule::posterior_feedback),
          d_flooding(settings.schedule == update_schedule::flooding && !d_feedback),
          d_posteriors(matrix.columns() * d_kernel.lanes),
          d_channel(d_flooding ? d_posteriors.size() : 0),
          d_sums(d_flooding || d_feedback ? d_posteriors.size() : 0),
          d_messages(matrix.ones() * d_kernel.lanes),
          d_scratch(4 * matrix.max_row_weight() * d_kernel.lanes), d_memory(d_kernel.lanes)
    {
    }

    size_t lanes() const override { return d_kernel.lanes; }

    void start(size_t lane, const float* channel) override
    {
        for (size_t at = lane; at < d_posteriors.size(); at += d_kernel.lanes, ++channel) {
            d_posteriors[at] = *channel;
            if (d_flooding)
                d_channel[at] = *channel;
        }
        d_memory[lane] = 0;
    }

    lane_set iterate(lane_set busy) override
    {
        const bool in_place = d_sums.empty();
        if (!in_place)
            d_sums = d_feedback ? d_posteriors : d_channel;
        const decoding_rule rule = d_settings.rule;
        d_kernel.update_checks({&d_matrix, !is_min_sum(rule),
                                rule == decoding_rule::nms ? d_settings.normalisation : 1,
                                rule == decoding_rule::oms ? d_settings.offset : 0,
                                d_feedback ? d_settings.damping : 1, d_posteriors.data(),
                                in_place ? nullptr : d_sums.data(), d_messages.data(),
                                d_memory.data(), d_scratch.data()});
        if (!in_place)
            d_posteriors.swap(d_sums);
        std::fill(d_memory.begin(), d_memory.end(), d_feedback ? 0 : 1);
        return d_kernel.satisfied_among(d_matrix, d_posteriors.data(), busy);
    }

    void read(size_t lane, float* posteriors) override
    {
        for (size_t at = lane; at < d_posteriors.size(); at += d_kernel.lanes)
            *posteriors++ = d_posteriors[at];
    }

private:
    const parity_check_matrix& d_matrix;
    decoder_settings d_settings;
    float_kernel d_kernel;
    bool d_feedback;
    bool d_flooding;
    aligned_vector<float> d_posteriors;
    aligned_vector<float> d_channel;
    aligned_vector<float> d_sums;
    aligned_vector<float> d_messages;
    aligned_vector<float> d_scratch;
    std::vector<float> d_memory;
};

} // namespace

float_engine make_message_passing(const parity_check_matrix& matrix,
                                  const decoder_settings& settings)
{
    return std::make_unique<message_passing>(matrix, settings);
}

} // namespace gr::softfec::ldpc
