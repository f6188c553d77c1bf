// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/turbo/msdd.h>

#include "base/names.h"
#include "codes/turbo/msdd/detector.h"
#include "codes/turbo/turbo_loop.h"

// Iterative detection and decoding of differential QPSK in fast fading. Before each half-iteration
// of the turbo decoder, the detector turns the samples and the decoders' priors into new evidence
// on each symbol. Now and then it fits its model of the fading again.
//
// Guard: test_estimating_costs_less_than_half_a_db.

namespace gr::softfec::turbo {
namespace {

/// Tuned: the model is fitted at the start, and then after every second iteration from the first.
bool time_to_learn(int half_iteration)
{
    return half_iteration == 0 || half_iteration % 4 == 2;
}

class receiver : public demodulator
{
public:
    receiver(const code& code, const receiver_settings& settings)
        : d_code(code), d_detector(code.n() / 2, settings),
          d_loop(code, symbol_layout(code), settings.turbo)
    {
    }

    std::string name() const override { return d_code.name(); }
    size_t k() const override { return d_code.k(); }
    size_t n() const override { return d_code.n() / 2 + 1; }
    bool has_soft_output() const override { return true; }
    bool has_soft_codeword() const override { return false; }
    size_t preferred_batch() const override { return batch_lanes; }

    void decode(const std::complex<float>* samples, size_t frames,
                const decoder_output& output) override
    {
        const auto evidence = [this](int half_iteration) {
            const pair_weights* priors = d_loop.priors();
            if (d_detector.learns() && time_to_learn(half_iteration))
                return d_detector.evidence_and_learn(priors);
            return d_detector.evidence(priors);
        };
        for (size_t first = 0; first < frames; first += batch_lanes) {
            const size_t count = std::min(batch_lanes, frames - first);
            d_detector.load(samples + first * n(), count);
            decoder_output to = output.from_frame(first, k(), n());
            to.soft_codeword = nullptr; // n counts symbols here, so it has no room for one
            d_loop.run(evidence, count, to);
        }
    }

private:
    code d_code;
    msdd_detector d_detector;
    turbo_loop d_loop;
};

} // namespace

std::unique_ptr<demodulator> make_receiver(const code& code, const receiver_settings& settings)
{
    return std::make_unique<receiver>(code, settings);
}

detector_kind parse_detector(const std::string& name)
{
    constexpr std::array<named<detector_kind>, 4> names{
        {{"msdd", detector_kind::msdd},
         {"msdd-forward", detector_kind::msdd_forward},
         {"differential", detector_kind::differential},
         {"coherent", detector_kind::coherent}}};
    return value_named("MSDD receiver", name, names);
}

} // namespace gr::softfec::turbo
