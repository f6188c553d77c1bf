// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/family.h"

#include <algorithm>

namespace gr::softfec {
namespace {

class no_code : public encoder, public decoder
{
public:
    explicit no_code(size_t bits) : d_bits(bits) {}

    std::string name() const override { return "uncoded"; }
    size_t k() const override { return d_bits; }
    size_t n() const override { return d_bits; }

    void encode(const uint8_t* messages, size_t frames, uint8_t* codewords) override
    {
        std::transform(messages, messages + frames * d_bits, codewords,
                       [](uint8_t bit) { return bit & 1; });
    }

    void decode(const float* soft_bits, size_t frames, const decoder_output& output) override
    {
        std::transform(soft_bits, soft_bits + frames * d_bits, output.bits,
                       [](float soft_bit) { return soft_bit > 0; });
        if (output.status)
            std::fill_n(output.status, frames, decode_status{0, true});
    }

private:
    size_t d_bits;
};

class definition : public code_definition
{
public:
    explicit definition(size_t bits) : code_definition("uncoded", bits, bits) {}

    std::unique_ptr<encoder> make_encoder() const override { return std::make_unique<no_code>(k); }
    std::unique_ptr<decoder> make_decoder(const options& /*settings*/) const override
    {
        return std::make_unique<no_code>(k);
    }
};

code_family family()
{
    code_family family{"uncoded",
                       "No code at all, to compare with",
                       {{"uncoded", "hard decisions"}},
                       [](const std::string& /*name*/, const options& given) {
                           return std::make_shared<definition>(
                               given.integer("k", 1200, 1, 1 << 24));
                       }};
    family.code_options = {{"k", "the bits of a frame (default: 1200)"}};
    family.outranks_files = true;
    return family;
}

const bool registered = register_family(family());

} // namespace
} // namespace gr::softfec
