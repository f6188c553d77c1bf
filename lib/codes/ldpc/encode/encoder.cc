// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/ldpc/code.h>

#include "codes/ldpc/column_runs.h"
#include "codes/ldpc/encode/parity_solver.h"

namespace gr::softfec::ldpc {
namespace {

class systematic_encoder : public encoder
{
public:
    explicit systematic_encoder(const code& code)
        : d_code(code), d_message(code.message_columns()), d_sent(code.sent_columns()),
          d_word(code.matrix().columns()), d_scratch(code.solver().scratch_words())
    {
    }

    std::string name() const override { return d_code.name(); }
    size_t k() const override { return d_code.k(); }
    size_t n() const override { return d_code.n(); }

    void encode(const uint8_t* messages, size_t frames, uint8_t* codewords) override
    {
        const auto lowest_bit = [](uint8_t bit) -> uint8_t { return bit & 1; };
        for (size_t frame = 0; frame < frames; ++frame) {
            d_message.scatter(messages + frame * k(), d_word.data(), lowest_bit);
            d_code.solver().complete(d_word.data(), d_scratch.data());
            d_sent.gather(d_word.data(), codewords + frame * n(), lowest_bit);
        }
    }

private:
    code d_code;
    column_runs d_message;
    column_runs d_sent;
    std::vector<uint8_t> d_word; ///< its shortened columns stay zero
    std::vector<uint64_t> d_scratch;
};

} // namespace

std::unique_ptr<encoder> make_encoder(const code& code)
{
    return std::make_unique<systematic_encoder>(code);
}

} // namespace gr::softfec::ldpc
