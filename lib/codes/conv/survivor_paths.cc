// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/conv/survivor_paths.h"

#include <algorithm>
#include <cstring>

namespace gr::softfec::conv {

survivor_paths::survivor_paths(const general_code& code, instruction_set set)
    : d_code_states(size_t{1} << code.memory),
      d_states(size_t{1} << std::max(code.memory, least_kernel_memory)),
      d_kernel(trellis_kernel_for(set))
{
    d_trellis.memory = std::max(code.memory, least_kernel_memory);
    d_trellis.outputs = code.generators.size();
    d_trellis.symmetric = std::all_of(
        code.generators.begin(), code.generators.end(),
        [both_ends = d_states | 1](uint64_t taps) { return (taps & both_ends) == both_ends; });
    for (size_t kind = 0; kind < 4; ++kind)
        for (size_t j = 0; j < d_states / 2; ++j)
            d_trellis.labels[kind][j] =
                static_cast<int16_t>(code.outputs_of(kind / 2 * d_states + 2 * j + kind % 2));
    start(std::nullopt);
}

void survivor_paths::start(std::optional<state> first)
{
    for (size_t one = 0; one < d_states; ++one)
        d_trellis.metrics[one] = !first || (one & (d_code_states - 1)) == *first ? 0 : unreachable;
    d_trellis.offset = 0;
    d_steps = 0;
}

void survivor_paths::advance(const int8_t* soft_bits, size_t steps)
{
    d_decisions.resize(std::max(d_decisions.size(), (d_steps + steps) * d_states / 8 + 8));
    d_kernel(d_trellis, soft_bits, steps, &d_decisions[d_steps * d_states / 8]);
    d_steps += steps;
}

survivor_paths::state survivor_paths::best_stand_in(state of_code) const
{
    state best = of_code;
    for (state one = of_code; one < d_states; one += d_code_states)
        best = d_trellis.metrics[one] > d_trellis.metrics[best] ? one : best;
    return best;
}

int64_t survivor_paths::metric_of(state last) const
{
    return d_trellis.offset + d_trellis.metrics[best_stand_in(last)];
}

survivor_paths::state survivor_paths::best_state() const
{
    const int16_t* first = d_trellis.metrics.data();
    return (std::max_element(first, first + d_states) - first) & (d_code_states - 1);
}

survivor_paths::state survivor_paths::trace(state last, size_t count, uint8_t* bits) const
{
    const size_t row = d_states / 8;
    const size_t top = d_trellis.memory - 1;
    const uint8_t* decisions = d_decisions.data();
    uint64_t now = best_stand_in(last);
    const auto walk_back = [&](auto word_of) {
        for (size_t step = d_steps; step-- > 0;) {
            if (step < count)
                bits[step] = now & 1;
            uint64_t word = 0;
            std::memcpy(&word, decisions + step * row + word_of(now) * 8, sizeof word);
            now = now >> 1 | (word >> now % 64 & 1) << top;
        }
    };
    // If one word holds a step, reading it need not wait for the state.
    if (row <= 8)
        walk_back([](uint64_t /*state*/) { return size_t{0}; });
    else
        walk_back([](uint64_t at) { return at / 64; });
    return now & (d_code_states - 1);
}

void survivor_paths::forget(size_t count)
{
    d_steps -= count;
    std::memmove(d_decisions.data(), &d_decisions[count * d_states / 8], d_steps * d_states / 8);
}

} // namespace gr::softfec::conv
