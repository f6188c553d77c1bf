// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/modem/symbol_demapper.h>

#include "base/reject.h"
#include "modem/pam.h"

#include <algorithm>
#include <array>

namespace gr::softfec {

symbol_demapper::symbol_demapper(modulation scheme) : d_scheme(scheme)
{
    const qam_mapper mapper(scheme);
    std::vector<uint8_t> bits(bits_per_symbol(scheme));
    for (size_t label = 0; label < size_t{1} << bits_per_axis(scheme); ++label) {
        for (size_t bit = 0; bit < bits.size(); ++bit)
            bits[bit] = label >> bit & 1;
        std::complex<float> point;
        mapper.map(bits.data(), 1, &point);
        d_levels.push_back(point.real());
    }
}

void symbol_demapper::demap(const std::complex<float>* symbols, const std::complex<float>* gains,
                            size_t count, float noise_variance, float* log_likelihoods) const
{
    require_positive("the noise variance", noise_variance);
    const size_t levels = d_levels.size();
    std::array<float, 64> real{};
    std::array<float, 64> imaginary{};
    for (size_t i = 0; i < count; ++i) {
        // -|y - g x|^2 is 2 Re(y conj(g) conj(x)) - |g|^2 |x|^2 and a constant, and splits by axis.
        const std::complex<double> gain = gains ? gains[i] : 1;
        const std::complex<double> matched = std::complex<double>(symbols[i]) * std::conj(gain);
        const bool usable = std::isfinite(std::norm(matched));
        for (size_t label = 0; label < levels; ++label) {
            const auto score = [&, level = d_levels[label]](double part) {
                const double value = level * (2 * part - std::norm(gain) * level) / noise_variance;
                return usable ? static_cast<float>(std::clamp(value, -1e30, 1e30)) : 0;
            };
            real[label] = score(matched.real());
            imaginary[label] = d_scheme == modulation::bpsk ? 0 : score(matched.imag());
        }
        for (size_t high = 0; high < values_per_symbol() / levels; ++high)
            for (size_t low = 0; low < levels; ++low)
                *log_likelihoods++ = imaginary[high] + real[low];
    }
}

} // namespace gr::softfec
