// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/constituent_kernel.h"

#include "codes/turbo/log_weights.h"

// The recursions of constituent_kernel.cc as exact log-MAP, with the same floors.

namespace gr::softfec::turbo::reference {

void decode_constituent(const constituent& code, const pair_weights* inputs,
                        lane_values* /*scratch*/, pair_weights* outputs)
{
    logs in_zero_state(code.states, std::log(state_floor));
    in_zero_state[0] = 0;
    for (size_t lane = 0; lane < batch_lanes; ++lane) {
        std::vector<logs> alphas{in_zero_state};
        for (size_t time = 0; time < code.steps.size(); ++time) {
            logs next(code.states, impossible);
            for (size_t state = 0; state < code.states; ++state)
                for (const auto& branch : code.branches[state])
                    accumulate(next[branch.next],
                               alphas[time][state] + std::log(inputs[time][branch.label][lane]));
            alphas.push_back(normalised(next, state_floor));
        }
        logs beta = code.terminated ? in_zero_state : logs(code.states);
        for (size_t time = code.steps.size(); time-- > 0;) {
            logs by_label(4, impossible);
            logs previous(code.states, impossible);
            for (size_t state = 0; state < code.states; ++state) {
                for (const auto& branch : code.branches[state]) {
                    accumulate(by_label[branch.label], alphas[time][state] + beta[branch.next]);
                    accumulate(previous[state],
                               beta[branch.next] + std::log(inputs[time][branch.label][lane]));
                }
            }
            store(by_label, message_floor, lane, outputs[time]);
            beta = normalised(previous, state_floor);
        }
    }
}

} // namespace gr::softfec::turbo::reference
