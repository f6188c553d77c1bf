// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/arithmetic.h"
#include "codes/family.h"
#include "codes/shared/message_check.h"

#include <array>

namespace gr::softfec::turbo {

/// A turbo code as the standards define them: two terminated recursive encoders, an interleaver,
/// and a list of the bits to send. Polynomials have the coefficient of D^i in bit i, and all of
/// them tap both ends of the register.
struct parallel_code {
    struct place {
        uint8_t encoder;
        uint8_t output; ///< 0 is the encoder's input, and 1 its first parity
        uint32_t step;
    };

    std::string name;
    unsigned feedback;
    std::array<std::vector<unsigned>, 2> parities; ///< up to three for each encoder
    std::vector<uint32_t> interleaver{};           ///< for each step of the second, its input
    std::vector<place> sent{};
    size_t filler = 0; ///< zeros before the message

    size_t memory() const { return degree_of(feedback); }
    size_t steps() const { return interleaver.size() + memory(); }
    size_t k() const { return interleaver.size() - filler; }
    size_t n() const { return sent.size(); }

    /// Bit j is output j, for a register that has just taken a bit into its lowest place.
    uint8_t outputs_of(size_t encoder, unsigned contents) const
    {
        unsigned label = odd_parity(contents & feedback) ? 1 : 0;
        for (size_t j = 0; j < parities[encoder].size(); ++j)
            label |= odd_parity(contents & parities[encoder][j]) ? 2 << j : 0;
        return label;
    }
};

std::unique_ptr<encoder> make_encoder(const parallel_code& code);

/// The settings are those of parallel_family(). A frame stops when it passes the check; without
/// one, when both constituent decoders are sure of the same bits.
std::unique_ptr<decoder> make_decoder(const parallel_code& code, const options& settings,
                                      message_check check = {});

/// For a standard's own family: the rules of those decoders, and no members.
code_family parallel_family();
code_family::definition definition_of(parallel_code code);

} // namespace gr::softfec::turbo
