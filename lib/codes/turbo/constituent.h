// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/turbo/code.h>

#include <array>
#include <utility>

namespace gr::softfec::turbo {

constexpr size_t max_states = 64;

/// One of the two recursive encoders, and where its steps lie in the codeword. A label is
/// 2 * data bit + parity bit.
struct constituent {
    struct branch {
        uint8_t next;
        uint8_t label;
    };
    struct step {
        uint32_t pair;
        bool sends_parity;
    };

    constituent(const code& code, size_t index);

    size_t states;
    bool terminated;
    /// By state and the bit that enters the register. A zero there leads towards state 0.
    std::array<std::array<branch, 2>, max_states> branches{};
    /// The same branches, as the states that they leave and enter.
    std::array<std::vector<std::pair<uint8_t, uint8_t>>, 4> by_label;
    std::vector<step> steps;
};

} // namespace gr::softfec::turbo
