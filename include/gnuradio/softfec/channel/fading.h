// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/api.h>

#include <complex>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

namespace gr::softfec {

/// The distribution of a gain's magnitude.
enum class fading_model {
    none, ///< "awgn": the gain is 1
    rayleigh,
    rician,
    nakagami,
    weibull,
    jakes, ///< the classic deterministic oscillators; the seed picks the starting time
};

/// Gains have unit mean power, unless `omega` is given. They are independent by default, held for
/// `block` samples, or correlated in time by `doppler`.
struct fading_settings {
    fading_model model = fading_model::none;
    double k = 4;                ///< Rician: the power of the direct path over that of the rest
    double m = 2;                ///< Nakagami
    double beta = 2;             ///< Weibull
    std::optional<double> omega; ///< Weibull: the mean of magnitude^beta
    size_t block = 1;
    std::optional<double> doppler;   ///< the largest Doppler shift, in cycles a sample
    std::optional<size_t> sinusoids; ///< on each axis: 32 by default, and 8 for Jakes
    std::optional<double> start; ///< Jakes: the starting time in samples, in place of the seed's
    double direct_shift = 0;     ///< Rician: the direct path's Doppler shift, over `doppler`
};

/// From text such as "rayleigh", "rician:k=4,doppler=0.01" or "weibull:beta=2.5,block=100".
/// Refuses echoes, which parse_channel takes.
SOFTFEC_API fading_settings parse_fading(const std::string& spec);
/// Throws std::invalid_argument for settings that do not fit their model.
SOFTFEC_API void validate(const fading_settings& settings);
/// The name that parse_fading takes.
SOFTFEC_API std::string to_string(fading_model model);

/// A series of complex gains. It does not depend on how many are taken at a time.
class SOFTFEC_API fading_process
{
public:
    virtual ~fading_process() = default;

    virtual void generate(std::complex<float>* gains, size_t count) = 0;

    /// Starts afresh, as if made with this seed.
    virtual void reseed(uint64_t seed) = 0;
};

/// The same settings and seed give the same gains.
SOFTFEC_API std::unique_ptr<fading_process> make_fading(const fading_settings& settings,
                                                        uint64_t seed);

} // namespace gr::softfec
