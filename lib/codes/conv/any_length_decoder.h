// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/conv/general_code.h"
#include "codes/shared/quantiser.h"

#include <optional>

namespace gr::softfec::conv {

/// Decodes one frame of any length up to the k of the code that it was made for.
class any_length_decoder
{
public:
    virtual ~any_length_decoder() = default;

    /// `output` is for this frame alone; its status is not used.
    virtual decode_status decode(const float* soft_bits, size_t k,
                                 const decoder_output& output) = 0;

    /// Empty if it has no 8-bit kernel.
    virtual std::optional<decode_status> decode_bytes(const soft_bytes& /*soft_bits*/, size_t /*k*/,
                                                      const decoder_output& /*output*/)
    {
        return std::nullopt;
    }

    /// What is known of each message bit beforehand, as soft bits; null if it has no use for that.
    virtual std::vector<float>* priors() { return nullptr; }

    /// For those that can follow a stream.
    virtual endless_decoder* endless() { return nullptr; }
    virtual void restart_stream() {}
};

/// The lower quartile gets 16 steps; only bits eight times as sure are clipped.
inline float viterbi_gain(const quantiser& scale, const float* soft_bits, size_t count)
{
    return scale.gain_for(soft_bits, count, 0.25F, 16).value_or(1);
}

inline float viterbi_gain(const quantiser& /*scale*/, const soft_bytes& /*soft_bits*/,
                          size_t /*count*/)
{
    return 1;
}

/// Rejects a code that the rule cannot decode.
std::unique_ptr<any_length_decoder> make_any_length_decoder(const general_code& code,
                                                            const decoder_settings& settings);

std::unique_ptr<any_length_decoder> make_general_viterbi(const general_code& code,
                                                         instruction_set set);

// These two need the usual trellis of trellis.h, and know no inversion.
std::unique_ptr<any_length_decoder> make_viterbi(const general_code& code, instruction_set set);
std::unique_ptr<any_length_decoder> make_bcjr(const general_code& code, bool exact,
                                              instruction_set set);

} // namespace gr::softfec::conv
