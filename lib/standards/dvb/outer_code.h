// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/algebraic/bch.h"
#include "codes/family.h"

namespace gr::softfec::dvb {

/// A BCH code in front of an LDPC code. Its word fills the end of that code's message, after
/// `zeros` zeros. `checks_hold` means that the BCH code vouches for the result.
code_family::definition with_outer_code(const std::string& name,
                                        const code_family::definition& inner, algebraic::bch outer,
                                        size_t zeros);

} // namespace gr::softfec::dvb
