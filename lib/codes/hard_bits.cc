// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/hard_bits.h"

#include "codes/family.h"
#include "codes/shared/wrapping_decoder.h"

namespace gr::softfec {
namespace {

/// A shorter frame of signs and erasures may have no minus sign by chance.
constexpr size_t least_unambiguous = 24;

bool has_erasure_at_zero(const float* /*values*/)
{
    return true;
}

bool has_erasure_at_zero(const soft_bytes& values)
{
    return values.erasure == 0;
}

class hard_bit_decoder : public wrapping_decoder
{
public:
    using wrapping_decoder::wrapping_decoder;

    void decode(const float* received, size_t frames, const decoder_output& output) override
    {
        decode_frames(received, frames, output);
    }

    void decode_bytes(const soft_bytes& received, size_t frames,
                      const decoder_output& output) override
    {
        decode_frames(received, frames, output);
    }

private:
    /// In runs of frames of one kind.
    template <class Values>
    void decode_frames(const Values& received, size_t frames, const decoder_output& output)
    {
        const size_t length = n();
        size_t first = 0;
        do {
            const bool is_hard = first < frames && are_hard_bits(received + first * length, length);
            const size_t limit = is_hard ? std::min(frames, first + preferred_batch()) : frames;
            size_t end = std::min(first + 1, frames);
            while (end < limit && are_hard_bits(received + end * length, length) == is_hard)
                ++end;
            const decoder_output to = output.from_frame(first, k(), length);
            if (is_hard)
                decode_hard(received + first * length, end - first, to);
            else
                decode_either(plain(), received + first * length, end - first, to);
            first = end;
        } while (first < frames);
    }

    template <class Values>
    void decode_hard(const Values& bits, size_t frames, const decoder_output& output)
    {
        const float rate = static_cast<float>(k()) / static_cast<float>(n());
        plain().decode(as_soft_bits(bits, frames * n(), rate).data(), frames, output);
        if (output.status && n() < least_unambiguous && has_erasure_at_zero(bits))
            for (size_t frame = 0; frame < frames; ++frame)
                output.status[frame].checks_hold = false;
    }
};

} // namespace

std::unique_ptr<decoder> with_hard_bits(std::unique_ptr<decoder> plain, const any_code& code)
{
    const bool takes_symbols = code.definition().symbol_bits() > 1 && plain->n() != code.n();
    return takes_symbols ? std::move(plain) : std::make_unique<hard_bit_decoder>(std::move(plain));
}

} // namespace gr::softfec
