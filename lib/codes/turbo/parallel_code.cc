// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/turbo/parallel_code.h"

#include "codes/turbo/settings.h"

#include <algorithm>
#include <utility>

namespace gr::softfec::turbo {
namespace {

class parallel_encoder : public encoder
{
public:
    explicit parallel_encoder(const parallel_code& code)
        : d_code(code), d_inputs(code.interleaver.size()), d_labels(2 * code.steps())
    {
        const unsigned states = 1U << code.memory();
        for (unsigned contents = 0; contents < 2 * states; ++contents) {
            const size_t branch = (contents & ~1U) | (code.outputs_of(0, contents) & 1);
            d_next[branch] = 2 * (contents % states);
            for (const size_t index : {0, 1})
                d_label[index][branch] = code.outputs_of(index, contents);
        }
    }

    std::string name() const override { return d_code.name; }
    size_t k() const override { return d_code.k(); }
    size_t n() const override { return d_code.n(); }

    void encode(const uint8_t* messages, size_t frames, uint8_t* codewords) override
    {
        const uint8_t* labels = d_labels.data();
        for (size_t frame = 0; frame < frames; ++frame, messages += k()) {
            std::copy_n(messages, k(), d_inputs.data() + d_code.filler);
            run_encoders();
            for (const auto [index, output, step] : d_code.sent)
                *codewords++ = labels[2 * step + index] >> output & 1;
        }
    }

private:
    /// Both in one loop, since each waits for its own state.
    void run_encoders()
    {
        const uint8_t* inputs = d_inputs.data();
        const uint32_t* interleaver = d_code.interleaver.data();
        const size_t length = d_inputs.size();
        uint8_t* labels = d_labels.data();
        std::array<size_t, 2> states{};
        const auto advance = [&](size_t index, size_t input) {
            *labels++ = d_label[index][states[index] | input];
            states[index] = d_next[states[index] | input];
        };
        for (size_t step = 0; step < length; ++step) {
            advance(0, inputs[step] & 1);
            advance(1, inputs[interleaver[step]] & 1);
        }
        for (size_t step = 0; step < d_code.memory(); ++step)
            for (const size_t index : {0, 1})
                advance(index, odd_parity(states[index] & d_code.feedback) ? 1 : 0);
    }

    parallel_code d_code;
    // By twice the state plus the input.
    std::array<uint8_t, 32> d_next{};
    std::array<std::array<uint8_t, 32>, 2> d_label{};
    std::vector<uint8_t> d_inputs;
    std::vector<uint8_t> d_labels;
};

class parallel_definition : public code_definition
{
public:
    explicit parallel_definition(parallel_code code)
        : code_definition(code.name, code.k(), code.n()), d_code(std::move(code))
    {
    }

    std::unique_ptr<encoder> make_encoder() const override { return turbo::make_encoder(d_code); }

    std::unique_ptr<decoder> make_decoder(const options& settings) const override
    {
        return turbo::make_decoder(d_code, settings);
    }

    std::vector<fact> facts() const override { return {{"states", int64_t{1} << d_code.memory()}}; }

private:
    parallel_code d_code;
};

} // namespace

std::unique_ptr<encoder> make_encoder(const parallel_code& code)
{
    return std::make_unique<parallel_encoder>(code);
}

code_family parallel_family()
{
    code_family family;
    family.coding = "turbo";
    family.settings = decoder_table().declared();
    family.rules = rules_with_all(family.settings, {"auto", "max-log", "bcjr"});
    return family;
}

code_family::definition definition_of(parallel_code code)
{
    return std::make_shared<parallel_definition>(std::move(code));
}

} // namespace gr::softfec::turbo
