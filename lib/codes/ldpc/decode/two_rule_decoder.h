// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/codec.h>

#include <functional>
#include <memory>

namespace gr::softfec::ldpc {

/// Tells whether a frame's soft bits are distributed as a rule was tuned for.
class input_test
{
public:
    virtual ~input_test() = default;
    virtual bool suits(const float* soft_bits) = 0;
    virtual bool suits(const soft_bytes& soft_bits) = 0;
};

/// A fast rule that is tuned on Gaussian noise, with a robust one behind it.
///
/// Hard decisions go straight to the robust rule. Any other frame goes there only if the fast rule
/// has failed on it and `test` blames the input, so Gaussian input pays for neither.
std::unique_ptr<decoder>
make_two_rule_decoder(std::unique_ptr<decoder> fast,
                      std::function<std::unique_ptr<decoder>()> make_robust,
                      std::unique_ptr<input_test> test);

} // namespace gr::softfec::ldpc
