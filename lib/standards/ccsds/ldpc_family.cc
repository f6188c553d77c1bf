// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/names.h"
#include "base/reject.h"
#include "codes/ldpc/wrapped_definition.h"
#include "codes/shared/code_spec.h"
#include "standards/ccsds/ldpc_codes.h"

#include <algorithm>

#include <algorithm>
#include <cstring>

namespace gr::softfec::ccsds {
namespace {

const std::vector<size_t> ar4ja_sizes{1024, 4096, 16384};
constexpr std::array<named<code_rate>, 3> ar4ja_rates{
    {{"1/2", {1, 2}}, {"2/3", {2, 3}}, {"4/5", {4, 5}}}};
const std::vector<size_t> telecommand_lengths{128, 256, 512};

/// They make C2's frame a whole number of 32-bit words.
constexpr size_t trailing_zeros = 2;

class c2_encoder : public sized<encoder>
{
public:
    explicit c2_encoder(const ldpc::wrapped_definition& code)
        : sized(code), d_inner(code.inner->make_encoder())
    {
    }

    void encode(const uint8_t* messages, size_t frames, uint8_t* codewords) override
    {
        for (; frames > 0; --frames, messages += k(), codewords += n()) {
            d_inner->encode(messages, 1, codewords);
            std::fill_n(codewords + d_inner->n(), trailing_zeros, 0);
        }
    }

private:
    std::unique_ptr<encoder> d_inner;
};

class c2_decoder : public sized<decoder>
{
public:
    c2_decoder(const ldpc::wrapped_definition& code, const options& settings)
        : sized(code), d_inner(code.inner->make_decoder(settings))
    {
    }

    bool has_soft_output() const override { return true; }
    size_t preferred_batch() const override { return d_inner->preferred_batch(); }

    void decode(const float* soft_bits, size_t frames, const decoder_output& output) override
    {
        d_inner->decode(without_zeros(soft_bits, frames, d_floats), frames, output);
        add_zeros(output.soft_codeword, frames);
    }

    void decode_bytes(const soft_bytes& soft_bits, size_t frames,
                      const decoder_output& output) override
    {
        soft_bytes kept = soft_bits;
        kept.data = without_zeros(soft_bits.data, frames, d_bytes);
        d_inner->decode_bytes(kept, frames, output);
        add_zeros(output.soft_codeword, frames);
    }

private:
    /// The inner decoder has written shorter frames. The zeros are as sure as any bit of theirs.
    void add_zeros(float* soft_codeword, size_t frames) const
    {
        const size_t length = d_inner->n();
        for (size_t frame = soft_codeword ? frames : 0; frame-- > 0;) {
            float* word = soft_codeword + frame * n();
            std::memmove(word, soft_codeword + frame * length, length * sizeof(float));
            const auto [least, most] = std::minmax_element(word, word + length);
            std::fill(word + length, word + n(), std::min(*least, -*most));
        }
    }

    template <class Item>
    const Item* without_zeros(const Item* items, size_t frames, std::vector<Item>& kept) const
    {
        kept.clear();
        for (; frames > 0; --frames, items += n())
            kept.insert(kept.end(), items, items + d_inner->n());
        return kept.data();
    }

    std::unique_ptr<decoder> d_inner;
    std::vector<float> d_floats;
    std::vector<uint8_t> d_bytes;
};

class c2_definition : public ldpc::wrapped_definition
{
public:
    explicit c2_definition(const ldpc::code& code)
        : wrapped_definition(code.name(), code.k(), code.n() + trailing_zeros,
                             ldpc::definition_of(code, {}))
    {
    }

    std::unique_ptr<encoder> make_encoder() const override
    {
        return std::make_unique<c2_encoder>(*this);
    }

    std::unique_ptr<decoder> make_decoder(const options& settings) const override
    {
        return std::make_unique<c2_decoder>(*this, settings);
    }

    std::vector<fact> facts() const override { return inner->facts(); }
};

code_family::definition open(const std::string& name, const options& given)
{
    if (name == "ccsds-c2") {
        if (!given.keys().empty())
            reject(name, " has no option '", given.keys().front(), "'");
        return std::make_shared<c2_definition>(c2_code(name));
    }
    if (name.rfind("ar4ja", 0) == 0) {
        const size_t k = numbers_in(name, "ar4ja-#-#/#", "ar4ja-1024-1/2")[0];
        require_among("the message size of AR4JA", k, ar4ja_sizes);
        const code_rate rate =
            value_named("rate of AR4JA", name.substr(name.rfind('-') + 1), ar4ja_rates);
        return ldpc::definition_of(ar4ja_code(k, rate, name).with_origin(name), given);
    }
    const size_t n =
        numbers_in(name, "ccsds-tc-#", "ccsds-tc-128, ccsds-c2 or ccsds-turbo-1784-1/4")[0];
    require_among("the length of a telecommand code", n, telecommand_lengths);
    return ldpc::definition_of(telecommand_code(n, name).with_origin(name), given);
}

code_family family()
{
    code_family family = ldpc::plain_family();
    family.name = "ccsds-ldpc";
    family.description = "CCSDS's LDPC codes";
    family.prefixes = {"ar4ja-", "ccsds-"};
    family.open = open;
    for (const size_t k : ar4ja_sizes)
        for (const auto& [label, rate] : ar4ja_rates)
            family.members.push_back({"ar4ja-" + std::to_string(k) + "-" + std::string(label),
                                      "for deep space, " + std::to_string(k) + " bits to " +
                                          std::to_string(k / rate.numerator * rate.denominator)});
    family.members.push_back({"ccsds-c2", "for near Earth, 7136 bits to 8160"});
    for (const size_t n : telecommand_lengths)
        family.members.push_back(
            {"ccsds-tc-" + std::to_string(n),
             "for telecommands, " + std::to_string(n / 2) + " bits to " + std::to_string(n)});
    return family;
}

const bool registered = register_family(family());

} // namespace
} // namespace gr::softfec::ccsds
