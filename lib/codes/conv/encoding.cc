// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/conv/encoding.h"

#include "base/arithmetic.h"
#include "codes/conv/general_code.h"

#include <string_view>
#include <utility>

namespace gr::softfec::conv {
namespace {

class general_encoder : public encoder, elastic_coder
{
public:
    general_encoder(general_code code, bool elastic)
        : d_code(std::move(code)), d_elastic(elastic), d_outputs(size_t{2} << d_code.memory),
          d_stream_state(d_code.start_state)
    {
        for (size_t history = 0; history < d_outputs.size(); ++history)
            d_outputs[history] = d_code.outputs_of(history);
    }

    std::string name() const override { return d_code.name; }
    size_t k() const override { return d_code.k; }
    size_t n() const override { return d_code.sizes.n_for(k()); }
    elastic_coder* elastic() override { return d_elastic ? this : nullptr; }

    void encode(const uint8_t* messages, size_t frames, uint8_t* codewords) override
    {
        const size_t tail_steps = d_code.sizes.tail;
        std::array<uint8_t, 32> tail{};
        for (size_t i = 0; i < tail_steps; ++i)
            tail[i] = d_code.start_state >> (tail_steps - 1 - i) & 1;
        for (size_t frame = 0; frame < frames; ++frame, messages += k()) {
            position at{start_state_for(messages), 0, codewords};
            at = shift_in(shift_in(at, messages, k()), tail.data(), tail_steps);
            codewords = std::fill_n(at.out, d_code.sizes.padding, 0);
        }
    }

private:
    struct position {
        size_t history;
        size_t place; ///< in the pattern
        uint8_t* out;
    };

    const frame_sizes& sizes() const override { return d_code.sizes; }
    void set_length(size_t k) override { d_code.k = k; }
    bool is_stream() const override { return d_code.mode == frame_mode::stream; }
    void restart_stream() override { d_stream_state = d_code.start_state; }

    void carry_on(const uint8_t* bits, size_t count, uint8_t* out) override
    {
        d_stream_state = shift_in({d_stream_state, 0, out}, bits, count).history;
    }

    size_t start_state_for(const uint8_t* message) const
    {
        if (d_code.mode != frame_mode::tail_biting)
            return d_code.start_state;
        size_t state = 0;
        for (size_t age = 0; age < d_code.memory; ++age)
            state |= (message[k() - 1 - age % k()] & 1U) << age;
        return state;
    }

    position shift_in(position at, const uint8_t* bits, size_t count) const
    {
        const std::string_view pattern = d_code.sizes.pattern;
        const size_t outputs = d_code.sizes.outputs;
        const uint8_t* table = d_outputs.data();
        const size_t mask = d_outputs.size() - 1;
        for (size_t step = 0; step < count; ++step) {
            at.history = (at.history << 1 | (bits[step] & 1U)) & mask;
            const uint8_t sent = table[at.history];
            for (size_t i = 0; i < outputs; ++i)
                if (pattern[at.place++] == '1')
                    *at.out++ = sent >> i & 1;
            at.place = at.place == pattern.size() ? 0 : at.place;
        }
        return at;
    }

    general_code d_code;
    bool d_elastic;
    std::vector<uint8_t> d_outputs; ///< by history
    size_t d_stream_state;
};

} // namespace

void encode(const general_code& code, const uint8_t* bits, size_t count, size_t zeros, uint8_t* out)
{
    const polynomial_pair generators = code.pair();
    const std::string_view pattern = code.sizes.pattern;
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
    return make_encoder(generalised(code), false);
}

std::unique_ptr<encoder> make_encoder(const general_code& code, bool elastic)
{
    return std::make_unique<general_encoder>(code, elastic);
}

} // namespace gr::softfec::conv
