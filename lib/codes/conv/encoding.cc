// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/conv/encoding.h"

#include "base/arithmetic.h"

#include <string_view>
#include <utility>

namespace gr::softfec::conv {
namespace {

class frame_encoder : public encoder
{
public:
    explicit frame_encoder(code code) : d_code(std::move(code)) {}

    std::string name() const override { return d_code.name(); }
    size_t k() const override { return d_code.k(); }
    size_t n() const override { return d_code.n(); }

    void encode(const uint8_t* messages, size_t frames, uint8_t* codewords) override
    {
        for (size_t frame = 0; frame < frames; ++frame)
            conv::encode(d_code, messages + frame * k(), k(), d_code.memory(),
                         codewords + frame * n());
    }

private:
    code d_code;
};

} // namespace

void encode(const code& code, const uint8_t* bits, size_t count, size_t zeros, uint8_t* out)
{
    const polynomial_pair generators = code.generators();
    const std::string_view pattern = code.pattern();
    uint64_t history = 0;
    size_t place = 0;
    for (size_t step = 0; step < count + zeros; ++step) {
        history = history << 1 | (step < count ? bits[step] & 1U : 0U);
        for (const uint64_t generator : generators)
            if (pattern[place++] == '1')
                *out++ = odd_parity(history & generator) ? 1 : 0;
        place = place == pattern.size() ? 0 : place;
    }
}

std::unique_ptr<encoder> make_encoder(const code& code)
{
    return std::make_unique<frame_encoder>(code);
}

} // namespace gr::softfec::conv
