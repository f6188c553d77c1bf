// SPDX-License-Identifier: GPL-3.0-or-later
#include "sim/points.h"

#include "base/names.h"

namespace gr::softfec::sim {

bit_mapping mapping_of(const any_code& code, const std::string& constellation)
{
    const std::string name = in_lower_case(constellation);
    const size_t bits = mapper(named_constellation(name)).bits_per_symbol();
    return standard_mapping(code, name, bits).value_or(bit_mapping{name, name});
}

constellation points_of(const bit_mapping& mapping)
{
    const constellation named = named_constellation(mapping.points);
    constellation points(named.size());
    for (size_t label = 0; label < points.size(); ++label)
        points[label] = named[label ^ mapping.inverted_labels];
    return points;
}

std::optional<modulation> square_form(const bit_mapping& mapping)
{
    const std::string& name = mapping.points;
    const bool is_wifi = name == "bpsk" || name == "qpsk" || name.rfind("qam", 0) == 0;
    if (!is_wifi || mapping.inverted_labels != 0 || !mapping.order.empty())
        return std::nullopt;
    return parse_modulation(name);
}

point_likelihoods::point_likelihoods(const mapper& points) : d_points(points.points().size())
{
    std::vector<uint8_t> bits(points.bits_per_symbol());
    for (size_t value = 0; value < d_points.size(); ++value) {
        for (size_t bit = 0; bit < bits.size(); ++bit)
            bits[bit] = value >> bit & 1;
        points.map(bits.data(), 1, &d_points[value]);
    }
}

void point_likelihoods::demap(const std::complex<float>* symbols, const std::complex<float>* gains,
                              size_t count, float noise_variance, float* log_likelihoods) const
{
    for (size_t i = 0; i < count; ++i) {
        const std::complex<float> gain = gains ? gains[i] : 1;
        for (const std::complex<float> point : d_points)
            *log_likelihoods++ = -std::norm(symbols[i] - gain * point) / noise_variance;
    }
}

} // namespace gr::softfec::sim
