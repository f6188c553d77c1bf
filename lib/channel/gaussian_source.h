// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/channel/fading.h>
#include <gnuradio/softfec/instruction_set.h>

#include <array>

namespace gr::softfec {

/// Independent complex Gaussian values of unit variance: white noise, or Rayleigh gains.
///
/// Sixteen xoshiro128++ generators feed the Box-Muller transform, whatever the vector width. A real
/// part can reach 6.6 standard deviations.
class gaussian_source : public fading_process
{
public:
    static constexpr size_t streams = 16;
    using state = std::array<uint32_t, 4 * streams>;

    explicit gaussian_source(uint64_t seed, instruction_set set = instruction_set::automatic);

    void generate(std::complex<float>* values, size_t count) override;
    void reseed(uint64_t seed) final;

private:
    void (*d_draw)(state&, size_t rounds, std::complex<float>* out);
    state d_state{};
    std::array<std::complex<float>, streams> d_spare{};
    size_t d_spare_count = 0; ///< at the end of d_spare
};

} // namespace gr::softfec
