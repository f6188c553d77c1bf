// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/ldpc/code.h>

#include "ldpc/column_runs.h"
#include "ldpc/parity_solver.h"

#include <algorithm>

namespace gr::softfec::ldpc {
namespace {

class systematic_encoder : public encoder
{
public:
    explicit systematic_encoder(const code& code)
        : d_code(code), d_message_runs(runs_of(code.message_columns())),
          d_scratch(code.solver().scratch_words())
    {
    }

    std::string name() const override { return d_code.name(); }
    size_t k() const override { return d_code.k(); }
    size_t n() const override { return d_code.n(); }

    void encode(const uint8_t* messages, size_t frames, uint8_t* codewords) override
    {
        for (size_t frame = 0; frame < frames; ++frame) {
            const uint8_t* message = messages + frame * k();
            uint8_t* word = codewords + frame * n();
            for (const column_run& run : d_message_runs)
                std::transform(message + run.item, message + run.item + run.length,
                               word + run.column, [](uint8_t bit) { return bit & 1; });
            d_code.solver().complete(word, d_scratch.data());
        }
    }

private:
    code d_code;
    std::vector<column_run> d_message_runs;
    std::vector<uint64_t> d_scratch;
};

} // namespace

std::unique_ptr<encoder> make_encoder(const code& code)
{
    return std::make_unique<systematic_encoder>(code);
}

} // namespace gr::softfec::ldpc
