// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/constituent.h"

#include "base/arithmetic.h"

namespace gr::softfec::turbo {

constituent::constituent(const code& code, size_t index)
    : states(size_t{1} << code.memory()), terminated(code.settings().terminated)
{
    for (size_t contents = 0; contents < 2 * states; ++contents) {
        const int data = odd_parity(contents & code.settings().feedback) ? 2 : 0;
        const int parity = odd_parity(contents & code.settings().forward) ? 1 : 0;
        branches[contents / 2][contents % 2] = {static_cast<uint8_t>(contents % states),
                                                static_cast<uint8_t>(data + parity)};
        by_label[data + parity].emplace_back(contents / 2, contents % states);
    }
    for (uint32_t time = 0; time < code.k(); ++time)
        steps.push_back({index == 0 ? time : code.interleaver()[time], time % 2 == index});
    for (size_t time = 0; terminated && time < code.memory(); ++time)
        steps.push_back({static_cast<uint32_t>(code.k() + index * code.memory() + time), true});
}

} // namespace gr::softfec::turbo
