// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/dvb/outer_code.h"

#include "base/bit_packing.h"
#include "codes/ldpc/wrapped_definition.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace gr::softfec::dvb {
namespace {

using shared_bch = std::shared_ptr<const algebraic::bch>;

class outer_encoder : public sized<encoder>
{
public:
    outer_encoder(const ldpc::wrapped_definition& code, shared_bch outer)
        : sized(code), d_inner(code.inner->make_encoder()), d_outer(std::move(outer)),
          d_word(d_inner->k())
    {
    }

    void encode(const uint8_t* messages, size_t frames, uint8_t* codewords) override
    {
        uint8_t* bits = &d_word[d_word.size() - d_outer->check_bits() - k()];
        for (; frames > 0; --frames, messages += k(), codewords += n()) {
            copy_lowest_bits(messages, k(), bits);
            d_outer->append(bits, k());
            d_inner->encode(d_word.data(), 1, codewords);
        }
    }

private:
    std::unique_ptr<encoder> d_inner;
    shared_bch d_outer;
    std::vector<uint8_t> d_word;
};

class outer_decoder : public sized<decoder>
{
public:
    outer_decoder(const ldpc::wrapped_definition& code, shared_bch outer, const options& settings)
        : sized(code), d_inner(code.inner->make_decoder(settings)), d_outer(std::move(outer)),
          d_words(preferred_batch() * d_inner->k()), d_status(preferred_batch())
    {
    }

    size_t preferred_batch() const final { return d_inner->preferred_batch(); }

    void decode(const float* soft_bits, size_t frames, const decoder_output& output) override
    {
        in_batches(frames, output, [&](size_t first, size_t count, const decoder_output& inner) {
            d_inner->decode(soft_bits + first * n(), count, inner);
        });
    }

    void decode_bytes(const soft_bytes& soft_bits, size_t frames,
                      const decoder_output& output) override
    {
        in_batches(frames, output, [&](size_t first, size_t count, const decoder_output& inner) {
            d_inner->decode_bytes(soft_bits + first * n(), count, inner);
        });
    }

private:
    template <class Decode>
    void in_batches(size_t frames, const decoder_output& output, const Decode& decode_inner)
    {
        const size_t length = k() + d_outer->check_bits();
        for (size_t first = 0; first < frames; first += d_status.size()) {
            const size_t count = std::min(d_status.size(), frames - first);
            decode_inner(first, count, {d_words.data(), d_status.data()});
            for (size_t i = 0; i < count; ++i) {
                uint8_t* word = &d_words[(i + 1) * d_inner->k() - length];
                // Silence gives zeros, so for those the LDPC code must vouch too.
                const bool holds = d_outer->correct(word, length) &&
                                   (d_status[i].checks_hold || std::memchr(word, 1, length));
                std::copy_n(word, k(), output.bits + (first + i) * k());
                if (output.status)
                    output.status[first + i] = {d_status[i].iterations, holds};
            }
        }
    }

    std::unique_ptr<decoder> d_inner;
    shared_bch d_outer;
    std::vector<uint8_t> d_words;
    std::vector<decode_status> d_status;
};

class definition : public ldpc::wrapped_definition
{
public:
    definition(const std::string& name, const code_family::definition& code, algebraic::bch outer,
               size_t zeros)
        : wrapped_definition(name, code->k - zeros - outer.check_bits(), code->n, code),
          d_outer(std::make_shared<algebraic::bch>(std::move(outer)))
    {
    }

    std::unique_ptr<encoder> make_encoder() const override
    {
        return std::make_unique<outer_encoder>(*this, d_outer);
    }

    std::unique_ptr<decoder> make_decoder(const options& settings) const override
    {
        return std::make_unique<outer_decoder>(*this, d_outer, settings);
    }

    std::vector<fact> facts() const override
    {
        return {{"bch_length", static_cast<int64_t>(k + d_outer->check_bits())},
                {"bch_errors", static_cast<int64_t>(d_outer->errors())}};
    }

private:
    shared_bch d_outer;
};

} // namespace

code_family::definition with_outer_code(const std::string& name,
                                        const code_family::definition& inner, algebraic::bch outer,
                                        size_t zeros)
{
    return std::make_shared<definition>(name, inner, std::move(outer), zeros);
}

} // namespace gr::softfec::dvb
