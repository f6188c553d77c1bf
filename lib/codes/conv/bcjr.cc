// SPDX-License-Identifier: GPL-3.0-or-later
// The forward metrics of a long frame would take 256 bytes a bit. Only those at the start of each
// stretch are kept, and the rest are computed again on the way back, so the result is exact.

#include "codes/conv/any_length_decoder.h"

#include "codes/conv/bcjr_kernel.h"
#include "codes/conv/puncturing.h"
#include "codes/shared/soft_bits.h"
#include "simd/simd.h"

namespace gr::softfec::conv {
namespace {

constexpr size_t stretch_steps = 1200;
constexpr float soft_bit_limit = 1e4;
constexpr float wrong_state = -1e6;

class bcjr : public any_length_decoder
{
public:
    bcjr(const general_code& code, bool exact, instruction_set set)
        : d_signs(branch_signs_of<float>(code)), d_pattern(code.sizes),
          d_kernel(bcjr_kernel_for(exact, set)), d_alphas(stretch_steps + 1)
    {
    }

    decode_status decode(const float* soft_bits, size_t k, const decoder_output& output) override
    {
        const size_t steps = k + tail_bits;
        const size_t stretches = divide_up(steps, stretch_steps);
        load(soft_bits, steps);
        d_inputs.resize(steps);
        d_priors.resize(steps);
        d_code_bits.resize(output.soft_codeword ? 2 * steps : 0);
        const auto stretch = [&](size_t index) -> trellis_stretch {
            const size_t first = index * stretch_steps;
            return {&d_signs, &d_pairs[2 * first], std::min(stretch_steps, steps - first),
                    &d_priors[first]};
        };

        state_metrics in_zero_state{};
        std::fill(in_zero_state.begin() + 1, in_zero_state.end(), wrong_state);
        d_starts.assign(stretches, in_zero_state);
        for (size_t index = 0; index + 1 < stretches; ++index) {
            d_alphas.front() = d_starts[index];
            d_kernel.forward(stretch(index), d_alphas.data());
            d_starts[index + 1] = d_alphas.back();
        }
        state_metrics beta = in_zero_state;
        for (size_t index = stretches; index-- > 0;) {
            const size_t first = index * stretch_steps;
            d_alphas.front() = d_starts[index];
            d_kernel.forward(stretch(index), d_alphas.data());
            d_kernel.backward(stretch(index), d_alphas.data(), beta, &d_inputs[first],
                              output.soft_codeword ? &d_code_bits[2 * first] : nullptr);
        }

        const float* inputs = d_inputs.data();
        std::transform(inputs, inputs + k, output.bits,
                       [](float soft_bit) { return soft_bit > 0; });
        if (output.soft_bits)
            std::copy_n(inputs, k, output.soft_bits);
        if (output.soft_codeword)
            d_pattern.apply(d_code_bits.data(), steps, output.soft_codeword);
        return {1, has_evidence(soft_bits, d_pattern.sent_before(2 * steps))};
    }

    std::vector<float>* priors() override { return &d_priors; }

private:
    void load(const float* soft_bits, size_t steps)
    {
        d_pairs.resize(2 * steps);
        d_pattern.restore(soft_bits, steps, d_pairs.data());
        for (float& value : d_pairs)
            value = limited(value, soft_bit_limit) / 2;
    }

    branch_signs<float> d_signs;
    puncturing d_pattern;
    bcjr_kernel d_kernel;
    aligned_vector<state_metrics> d_alphas;
    std::vector<state_metrics> d_starts;
    std::vector<float> d_pairs;
    std::vector<float> d_priors;
    std::vector<float> d_inputs;
    std::vector<float> d_code_bits;
};

} // namespace

std::unique_ptr<any_length_decoder> make_bcjr(const general_code& code, bool exact,
                                              instruction_set set)
{
    return std::make_unique<bcjr>(code, exact, set);
}

} // namespace gr::softfec::conv
