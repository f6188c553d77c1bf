// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/codec.h>
#include <gnuradio/softfec/instruction_set.h>

#include <memory>
#include <string>

namespace gr::softfec::conv {

/// The 802.11 convolutional code (133, 171), on frames of k bits that end in six zero tail bits.
class SOFTFEC_API code
{
public:
    static constexpr size_t max_k = size_t{1} << 24;

    /// The rate is 1/2, or 2/3, 3/4 or 5/6 by 802.11's puncturing.
    code(code_rate rate, size_t k);

    /// "conv-1/2" and its kin.
    code(const std::string& name, size_t k);

    std::string name() const;
    code_rate rate() const { return d_rate; }
    size_t k() const { return d_k; }
    size_t n() const { return d_n; }

private:
    code_rate d_rate;
    size_t d_k;
    size_t d_n;
};

struct decoder_settings {
    instruction_set simd = instruction_set::automatic;
};

SOFTFEC_API std::unique_ptr<encoder> make_encoder(const code& code);

/// A soft Viterbi decoder. Its soft bits may have any scale.
SOFTFEC_API std::unique_ptr<decoder> make_decoder(const code& code,
                                                  const decoder_settings& settings = {});

} // namespace gr::softfec::conv
