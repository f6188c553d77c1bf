// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/conv/code.h>

#include "common/names.h"
#include "common/reject.h"
#include "conv/viterbi.h"

namespace gr::softfec::conv {
namespace {

constexpr std::array<named<code_rate>, 4> names{
    {{"conv-1/2", {1, 2}}, {"conv-2/3", {2, 3}}, {"conv-3/4", {3, 4}}, {"conv-5/6", {5, 6}}}};

class frame_encoder : public encoder
{
public:
    explicit frame_encoder(const code& code) : d_code(code), d_pattern(code.rate()) {}

    std::string name() const override { return d_code.name(); }
    size_t k() const override { return d_code.k(); }
    size_t n() const override { return d_code.n(); }

    void encode(const uint8_t* messages, size_t frames, uint8_t* codewords) override
    {
        for (size_t frame = 0; frame < frames; ++frame)
            conv::encode(messages + frame * k(), k(), tail_bits, d_pattern,
                         codewords + frame * n());
    }

private:
    code d_code;
    puncturing d_pattern;
};

class viterbi_decoder : public decoder
{
public:
    viterbi_decoder(const code& code, instruction_set set)
        : d_code(code), d_pattern(code.rate()), d_viterbi(code.k(), set)
    {
    }

    std::string name() const override { return d_code.name(); }
    size_t k() const override { return d_code.k(); }
    size_t n() const override { return d_code.n(); }

    void decode(const float* soft_bits, size_t frames, const decoder_output& output) override
    {
        for (size_t frame = 0; frame < frames; ++frame) {
            const bool decided = d_viterbi.decode(soft_bits + frame * n(), k(), d_pattern,
                                                  output.bits + frame * k());
            if (output.status)
                output.status[frame] = {1, decided};
        }
    }

private:
    code d_code;
    puncturing d_pattern;
    viterbi d_viterbi;
};

} // namespace

code::code(code_rate rate, size_t k)
    : d_rate(rate), d_k(k), d_n(puncturing(rate).kept(k + tail_bits))
{
    require_range("the frame length k", k, size_t{1}, max_k);
}

code::code(const std::string& name, size_t k)
    : code(value_named("convolutional code", name, names), k)
{
}

std::string code::name() const
{
    return name_of(d_rate, names);
}

std::unique_ptr<encoder> make_encoder(const code& code)
{
    return std::make_unique<frame_encoder>(code);
}

std::unique_ptr<decoder> make_decoder(const code& code, const decoder_settings& settings)
{
    return std::make_unique<viterbi_decoder>(code, settings.simd);
}

} // namespace gr::softfec::conv
