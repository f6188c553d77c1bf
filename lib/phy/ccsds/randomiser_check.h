// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/ccsds/format.h"

#include <array>
#include <deque>

namespace gr::softfec::ccsds {

/// The 255-bit randomiser is a Reed-Solomon codeword, so frames decode whether it is rightly chosen
/// or not. Their headers can tell: under the right choice, a TM or AOS frame counter steps by one.
class randomiser_check
{
public:
    explicit randomiser_check(const format& form);

    void see(const std::vector<uint8_t>& frame);

    /// Whether the frames so far make more sense under the other choice.
    bool suspects_other_choice() const;

private:
    using header = std::array<uint8_t, 5>;

    bool counts_on(const header& now, const header& mask) const;

    bool d_is_ambiguous;
    std::deque<header> d_recent;
    uint64_t d_frames = 0;
    uint64_t d_steps_as_given = 0;
    uint64_t d_steps_otherwise = 0;
};

} // namespace gr::softfec::ccsds
