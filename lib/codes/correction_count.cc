// SPDX-License-Identifier: GPL-3.0-or-later
// Counts corrected bits for any decoder, by encoding its result again.

#include "codes/family.h"

#include "codes/shared/elastic_coder.h"
#include "codes/shared/wrapping_decoder.h"

#include <algorithm>

namespace gr::softfec {
namespace {

class counting_decoder : public wrapping_decoder
{
public:
    counting_decoder(std::unique_ptr<decoder> plain, any_code code)
        : wrapping_decoder(std::move(plain)), d_code(std::move(code))
    {
    }

    bool counts_corrections() const override { return true; }

    void decode(const float* received, size_t frames, const decoder_output& output) override
    {
        plain().decode(received, frames, output);
        count(frames, output, [received](size_t i) { return received[i]; });
    }

    void decode_bytes(const soft_bytes& received, size_t frames,
                      const decoder_output& output) override
    {
        plain().decode_bytes(received, frames, output);
        count(frames, output, [received](size_t i) { return received[i]; });
    }

private:
    template <class Values>
    void count(size_t frames, const decoder_output& output, const Values& value_at)
    {
        if (!output.corrected_bits)
            return;
        if (!d_encoder)
            d_encoder = make_encoder(d_code);
        if (elastic_coder* any_length = d_encoder->elastic())
            any_length->set_length(k());
        d_word.resize(d_encoder->n());
        const size_t length = n();
        for (size_t frame = 0; frame < frames; ++frame) {
            d_encoder->encode(output.bits + frame * k(), 1, d_word.data());
            const auto in_frame = [&](size_t i) { return value_at(frame * length + i); };
            output.corrected_bits[frame] =
                length == d_word.size() ? among_bits(in_frame) : among_symbols(in_frame);
        }
    }

    template <class Values>
    int among_bits(const Values& soft_bit) const
    {
        int wrong = 0;
        for (size_t i = 0; i < d_word.size(); ++i)
            wrong += d_word[i] != 0 ? soft_bit(i) < 0 : soft_bit(i) > 0;
        return wrong;
    }

    /// Against the likeliest value of each symbol.
    template <class Values>
    int among_symbols(const Values& likelihood) const
    {
        const size_t bits = d_code.definition().symbol_bits();
        int wrong = 0;
        for (size_t symbol = 0; symbol < d_word.size() / bits; ++symbol) {
            size_t sent = 0;
            for (size_t bit = 0; bit < bits; ++bit)
                sent |= size_t{d_word[symbol * bits + bit]} << bit;
            size_t best = sent;
            for (size_t value = 0; value < size_t{1} << bits; ++value)
                if (likelihood((symbol << bits) + value) > likelihood((symbol << bits) + best))
                    best = value;
            wrong += __builtin_popcountll(best ^ sent);
        }
        return wrong;
    }

    any_code d_code;
    std::unique_ptr<encoder> d_encoder; ///< made at the first request
    std::vector<uint8_t> d_word;
};

} // namespace

std::unique_ptr<decoder> with_correction_count(std::unique_ptr<decoder> plain, const any_code& code)
{
    return std::make_unique<counting_decoder>(std::move(plain), code);
}

} // namespace gr::softfec
