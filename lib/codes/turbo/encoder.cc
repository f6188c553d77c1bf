// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/constituent.h"

namespace gr::softfec::turbo {
namespace {

class turbo_encoder : public encoder
{
public:
    explicit turbo_encoder(const code& code) : d_code(code), d_parts{{{code, 0}, {code, 1}}} {}

    std::string name() const override { return d_code.name(); }
    size_t k() const override { return d_code.k(); }
    size_t n() const override { return d_code.n(); }

    void encode(const uint8_t* messages, size_t frames, uint8_t* codewords) override
    {
        for (size_t frame = 0; frame < frames; ++frame)
            for (const constituent& part : d_parts)
                run(part, messages + frame * k(), codewords + frame * n());
    }

private:
    void run(const constituent& part, const uint8_t* message, uint8_t* word) const
    {
        const size_t message_bits = k();
        size_t state = 0;
        for (const auto& [pair, sends_parity] : part.steps) {
            const auto& choices = part.branches[state];
            const bool in_tail = pair >= message_bits;
            const auto taken = choices[in_tail ? 0 : (choices[0].label >> 1 ^ message[pair]) & 1];
            word[2 * pair] = taken.label >> 1;
            if (sends_parity)
                word[2 * pair + 1] = taken.label & 1;
            state = taken.next;
        }
    }

    code d_code;
    std::array<constituent, 2> d_parts;
};

} // namespace

std::unique_ptr<encoder> make_encoder(const code& code)
{
    return std::make_unique<turbo_encoder>(code);
}

} // namespace gr::softfec::turbo
