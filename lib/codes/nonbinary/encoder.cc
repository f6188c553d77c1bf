// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/nonbinary/code.h>

#include "codes/nonbinary/parity_solver.h"

namespace gr::softfec::nonbinary {
namespace {

class systematic_encoder : public encoder
{
public:
    explicit systematic_encoder(const code& code)
        : d_code(code), d_word(code.matrix().columns()), d_scratch(code.solver().scratch_size())
    {
    }

    std::string name() const override { return d_code.name(); }
    size_t k() const override { return d_code.k(); }
    size_t n() const override { return d_code.n(); }

    void encode(const uint8_t* messages, size_t frames, uint8_t* codewords) override
    {
        const size_t bits = d_code.matrix().symbol_bits();
        for (size_t frame = 0; frame < frames; ++frame) {
            for (const uint32_t column : d_code.message_columns()) {
                d_word[column] = 0;
                for (size_t bit = 0; bit < bits; ++bit)
                    d_word[column] |= (*messages++ & 1) << bit;
            }
            d_code.solver().complete(d_word.data(), d_scratch.data());
            for (const uint8_t symbol : d_word)
                for (size_t bit = 0; bit < bits; ++bit)
                    *codewords++ = symbol >> bit & 1;
        }
    }

private:
    code d_code;
    std::vector<uint8_t> d_word;
    std::vector<uint8_t> d_scratch;
};

} // namespace

std::unique_ptr<encoder> make_encoder(const code& code)
{
    return std::make_unique<systematic_encoder>(code);
}

} // namespace gr::softfec::nonbinary
