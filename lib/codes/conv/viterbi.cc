// SPDX-License-Identifier: GPL-3.0-or-later
// Maximum-likelihood decoding from 8-bit soft bits, with 16-bit path metrics. The traceback spans
// the whole frame, at 8 bytes for each bit.
//
// general_viterbi.cc decodes these codes too. This one is faster on wide vectors, because it works
// from both ends of a frame at once; docs/convolutional.md has the figures.

#include "codes/conv/any_length_decoder.h"

#include "codes/conv/puncturing.h"
#include "codes/conv/viterbi_kernel.h"
#include "codes/shared/quantiser.h"
#include "codes/shared/soft_bits.h"

namespace gr::softfec::conv {
namespace {

constexpr auto mirrored_state = [] {
    std::array<uint8_t, states> mirrored{};
    for (size_t state = 0; state < states; ++state)
        for (size_t bit = 0; bit < tail_bits; ++bit)
            mirrored[state] |= (state >> bit & 1) << (tail_bits - 1 - bit);
    return mirrored;
}();

/// For the generators read backwards. Both tap both ends, so their branch from j to 2j has the same
/// signs as ours from the mirror of 2j.
branch_signs<int16_t> mirrored_signs(const branch_signs<int16_t>& signs)
{
    branch_signs<int16_t> mirrored{};
    for (size_t stream = 0; stream < 2; ++stream)
        for (size_t j = 0; j < butterflies; ++j)
            mirrored[stream][j] = signs[stream][mirrored_state[2 * j]];
    return mirrored;
}

uint64_t rotate_right(uint64_t word, uint64_t bits)
{
    return word >> (bits & 63) | word << (-bits & 63);
}

/// Moves to the state before, and returns the bit that left it: the input of six steps earlier.
uint8_t step_back(uint64_t& state, uint64_t decisions)
{
    // Rotating first takes a shift out of the chain from state to state.
    constexpr size_t top = tail_bits - 1;
    const uint64_t top_bit = rotate_right(rotate_right(decisions, 64 - top), state) & 1U << top;
    state = state >> 1 | top_bit;
    return top_bit >> top;
}

size_t best_middle_state(const path_search& search)
{
    const auto& [forward, backward] = search.metrics;
    // With the state in the low bits of its metric, the maximum needs no branch. Of equals the
    // lowest state wins, so that erasures decode to zeros.
    constexpr int last = states - 1;
    int best = 0;
    for (int state = 0; state <= last; ++state) {
        const int metric = forward[state] + backward[mirrored_state[state]];
        best = std::max(best, metric * (last + 1) + last - state);
    }
    return last - best % (last + 1);
}

/// From the middle to both ends.
void trace_back(const path_search& search, uint8_t* bits)
{
    const size_t k = search.steps - tail_bits;
    const size_t middle = search.steps / 2;
    const uint64_t* decisions = search.decisions;
    uint64_t earlier = best_middle_state(search);
    uint64_t later = mirrored_state[earlier];
    for (size_t age = 0; age < std::min(tail_bits, middle); ++age)
        if (middle - 1 - age < k)
            bits[middle - 1 - age] = earlier >> age & 1;

    size_t next = middle;
    for (size_t step = middle; step-- > tail_bits; ++next) {
        bits[step - tail_bits] = step_back(earlier, decisions[step]);
        bits[next] = step_back(later, decisions[next]);
    }
    if (next < k)
        bits[next] = step_back(later, decisions[next]);
}

class viterbi : public any_length_decoder
{
public:
    viterbi(const general_code& code, instruction_set set)
        : d_pattern(code.sizes), d_quantiser(set), d_select_paths(path_kernel_for(set))
    {
        const auto signs = branch_signs_of<int16_t>(code);
        d_search.signs = {signs, mirrored_signs(signs)};
    }

    decode_status decode(const float* soft_bits, size_t k, const decoder_output& output) override
    {
        return search(soft_bits, k, output);
    }

    std::optional<decode_status> decode_bytes(const soft_bytes& soft_bits, size_t k,
                                              const decoder_output& output) override
    {
        return search(soft_bits, k, output);
    }

private:
    template <class SoftBits>
    decode_status search(SoftBits soft_bits, size_t k, const decoder_output& output)
    {
        const size_t steps = k + tail_bits;
        const size_t received = d_pattern.sent_before(2 * steps);
        if (d_decisions.size() < steps) {
            d_quantised.resize(2 * steps);
            d_pairs.resize(2 * steps);
            d_decisions.resize(steps);
        }
        d_quantiser.quantise(soft_bits, received, viterbi_gain(d_quantiser, soft_bits, received),
                             127, d_quantised.data());
        d_pattern.restore(d_quantised.data(), steps, d_pairs.data());

        d_search.pairs = d_pairs.data();
        d_search.steps = steps;
        d_search.decisions = d_decisions.data();
        d_select_paths(d_search);
        trace_back(d_search, output.bits);
        return {1, has_evidence(soft_bits, received)};
    }

    puncturing d_pattern;
    quantiser d_quantiser;
    path_kernel d_select_paths;
    path_search d_search{};
    std::vector<int8_t> d_quantised;
    std::vector<int8_t> d_pairs;
    std::vector<uint64_t> d_decisions;
};

} // namespace

std::unique_ptr<any_length_decoder> make_viterbi(const general_code& code, instruction_set set)
{
    return std::make_unique<viterbi>(code, set);
}

} // namespace gr::softfec::conv
