// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/conv/decoder.h>

#include <optional>

namespace gr::softfec::conv {

/// Decodes one frame of any length up to the k of the code that it was made for.
class frame_decoder
{
public:
    virtual ~frame_decoder() = default;

    /// `output` is for this frame alone; its status is not used.
    virtual decode_status decode(const float* soft_bits, size_t k,
                                 const decoder_output& output) = 0;

    /// Empty if it has no 8-bit kernel.
    virtual std::optional<decode_status> decode_bytes(const soft_bytes& /*soft_bits*/, size_t /*k*/,
                                                      const decoder_output& /*output*/)
    {
        return std::nullopt;
    }
};

std::unique_ptr<frame_decoder> make_frame_decoder(const code& code,
                                                  const decoder_settings& settings);

std::unique_ptr<frame_decoder> make_viterbi(const code& code, instruction_set set);
std::unique_ptr<frame_decoder> make_bcjr(const code& code, bool exact, instruction_set set);

} // namespace gr::softfec::conv
