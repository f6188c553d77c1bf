// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/turbo/code.h>

#include "common/arithmetic.h"
#include "common/names.h"
#include "common/random.h"
#include "common/reject.h"
#include "conv/polynomial.h"
#include "turbo/constituent.h"
#include "turbo/interleavers.h"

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

code::code(const code_settings& settings) : d_settings(settings)
{
    require_range("the frame length k", settings.k, size_t{2}, max_k);
    if (settings.feedback % 2 == 0 || settings.feedback == 1 || settings.forward == 0 ||
        settings.forward == settings.feedback || memory() > 6)
        reject(std::oct, "the polynomials ", settings.feedback, " and ", settings.forward,
               " (octal) must differ and have a degree of at most 6, and the feedback must be odd "
               "and above 1");
    d_interleaver =
        make_interleaver(settings.interleaver, settings.k, derive_seed(settings.seed, 0), true);
}

std::string code::name() const
{
    return "turbo-" + std::to_string(k());
}

size_t code::memory() const
{
    return conv::degree_of(d_settings.feedback | d_settings.forward);
}

constituent::constituent(const code& code, size_t index)
    : states(size_t{1} << code.memory()), terminated(code.settings().terminated)
{
    for (size_t contents = 0; contents < 2 * states; ++contents) {
        const int data = odd_parity(contents & code.settings().feedback) ? 2 : 0;
        const int parity = odd_parity(contents & code.settings().forward) ? 1 : 0;
        branches[contents / 2][contents % 2] = {static_cast<uint8_t>(contents % states),
                                                static_cast<uint8_t>(data + parity)};
        by_label[data + parity].emplace_back(contents / 2, contents % states);
    }
    for (uint32_t time = 0; time < code.k(); ++time)
        steps.push_back({index == 0 ? time : code.interleaver()[time], time % 2 == index});
    for (size_t time = 0; terminated && time < code.memory(); ++time)
        steps.push_back({static_cast<uint32_t>(code.k() + index * code.memory() + time), true});
}

std::unique_ptr<encoder> make_encoder(const code& code)
{
    return std::make_unique<turbo_encoder>(code);
}

interleaver_kind parse_interleaver(const std::string& name)
{
    constexpr std::array<named<interleaver_kind>, 4> names{
        {{"random", interleaver_kind::random},
         {"odd-even", interleaver_kind::random},
         {"s-random", interleaver_kind::s_random},
         {"block", interleaver_kind::block}}};
    return value_named("interleaver", name, names);
}

bit_mapping parse_mapping(const std::string& name)
{
    constexpr std::array<named<bit_mapping>, 2> names{
        {{"paired", bit_mapping::paired}, {"split", bit_mapping::split}}};
    return value_named("mapping", name, names);
}

} // namespace gr::softfec::turbo
