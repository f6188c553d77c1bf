// SPDX-License-Identifier: GPL-3.0-or-later
// A whole family of codes, as docs/architecture.md explains it: each bit is sent several times.

#include "codes/family.h"

#include <algorithm>
#include <numeric>

namespace {

using namespace gr::softfec;

class repetition : public encoder, public decoder
{
public:
    repetition(size_t k, size_t times) : d_k(k), d_times(times) {}

    std::string name() const override { return "repetition:times=" + std::to_string(d_times); }
    size_t k() const override { return d_k; }
    size_t n() const override { return d_k * d_times; }

    void encode(const uint8_t* messages, size_t frames, uint8_t* codewords) override
    {
        for (size_t i = 0; i < frames * d_k; ++i)
            std::fill_n(codewords + i * d_times, d_times, messages[i] & 1);
    }

    void decode(const float* soft, size_t frames, const decoder_output& output) override
    {
        for (size_t i = 0; i < frames * d_k; ++i, soft += d_times)
            output.bits[i] = std::accumulate(soft, soft + d_times, 0.0F) > 0;
        if (output.status)
            std::fill_n(output.status, frames, decode_status{1, true});
    }

private:
    size_t d_k;
    size_t d_times;
};

class definition : public code_definition
{
public:
    explicit definition(const repetition& code)
        : code_definition(code.name(), code.k(), code.n()), d_code(code)
    {
    }

    std::unique_ptr<encoder> make_encoder() const override
    {
        return std::make_unique<repetition>(d_code);
    }
    std::unique_ptr<decoder> make_decoder(const options& /*settings*/) const override
    {
        return std::make_unique<repetition>(d_code);
    }

private:
    repetition d_code;
};

code_family::definition open_code(const std::string& /*name*/, const options& given)
{
    return std::make_shared<definition>(
        repetition(given.integer("k", 100, 1, 65536), given.integer("times", 3, 1, 99)));
}

const bool registered = register_family({"repetition",
                                         "Each bit is sent several times",
                                         {{"repetition", "100 bits, three times each"}},
                                         open_code,
                                         {{"k", "the message bits"}, {"times", "how often"}}});

} // namespace
