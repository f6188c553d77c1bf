// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/turbo/code.h>

#include "codes/shared/soft_bits.h"
#include "codes/turbo/turbo_loop.h"

#include <numeric>

// The turbo decoder for soft bits and any polynomials. It turns each pair of soft bits into four
// probabilities, and runs the turbo_loop that MSDD uses, with evidence that never changes.

namespace gr::softfec::turbo {
namespace {

symbol_layout in_order(const code& code)
{
    symbol_layout layout(code);
    std::iota(layout.data_of.begin(), layout.data_of.end(), 0);
    layout.parity_of = layout.data_of;
    return layout;
}

class turbo_decoder : public decoder
{
public:
    turbo_decoder(const code& code, const decoder_settings& settings)
        : d_code(code), d_loop(code, in_order(code), settings), d_evidence(code.n() / 2)
    {
    }

    std::string name() const override { return d_code.name(); }
    size_t k() const override { return d_code.k(); }
    size_t n() const override { return d_code.n(); }
    bool has_soft_output() const override { return true; }
    size_t preferred_batch() const override { return batch_lanes; }

    void decode(const float* soft_bits, size_t frames, const decoder_output& output) override
    {
        for (size_t first = 0; first < frames; first += batch_lanes) {
            const size_t count = std::min(batch_lanes, frames - first);
            for (size_t lane = 0; lane < batch_lanes; ++lane)
                load(soft_bits + (first + std::min(lane, count - 1)) * n(), lane);
            d_loop.run([this](int /*half_iteration*/) { return d_evidence.data(); }, count,
                       output.from_frame(first, k(), n()));
        }
    }

private:
    void load(const float* soft_bits, size_t lane)
    {
        const auto weights_of = [limit = -std::log(channel_floor)](float soft_bit) {
            const float value = limited(soft_bit, limit);
            const float lesser = std::exp(-std::abs(value));
            return value > 0 ? std::array{lesser, 1.0F} : std::array{1.0F, lesser};
        };
        for (pair_weights& pair : d_evidence) {
            const auto data = weights_of(*soft_bits++);
            const auto parity = weights_of(*soft_bits++);
            for (size_t label = 0; label < pair.size(); ++label)
                pair[label][lane] = data[label / 2] * parity[label % 2];
        }
    }

    code d_code;
    turbo_loop d_loop;
    std::vector<pair_weights> d_evidence;
};

} // namespace

std::unique_ptr<decoder> make_decoder(const code& code, const decoder_settings& settings)
{
    return std::make_unique<turbo_decoder>(code, settings);
}

} // namespace gr::softfec::turbo
