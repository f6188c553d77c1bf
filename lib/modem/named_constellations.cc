// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/modem/constellation.h>

#include "base/arithmetic.h"
#include "base/names.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

namespace gr::softfec {
namespace {

constellation with_unit_energy(constellation points)
{
    double energy = 0;
    for (const auto point : points)
        energy += std::norm(point);
    for (auto& point : points)
        point *= static_cast<float>(std::sqrt(static_cast<double>(points.size()) / energy));
    return points;
}

constellation wifi_points(modulation scheme)
{
    const qam_mapper mapper(scheme);
    std::vector<uint8_t> bits(bits_per_symbol(scheme));
    constellation points(size_t{1} << bits.size());
    for (size_t label = 0; label < points.size(); ++label) {
        for (size_t bit = 0; bit < bits.size(); ++bit)
            bits[bit] = label >> (bits.size() - 1 - bit) & 1;
        mapper.map(bits.data(), 1, &points[label]);
    }
    return points;
}

/// 3GPP 38.211, 5.1: even bits set the real part, and odd ones the imaginary.
constellation nr_points(size_t bits)
{
    constellation points;
    for (size_t label = 0; label < size_t{1} << bits; ++label) {
        std::array<float, 2> level{};
        for (size_t bit = bits; bit-- > 0;) {
            const float sign = (label >> (bits - 1 - bit) & 1) != 0 ? -1 : 1;
            level[bit % 2] =
                sign * (static_cast<float>(1 << (bits - 1 - bit) / 2) - level[bit % 2]);
        }
        points.emplace_back(level[0], level[1]);
    }
    return with_unit_energy(points);
}

/// Angles in degrees. `radius_of` takes a label.
constellation on_rings(const std::vector<double>& angles,
                       const std::function<double(size_t)>& radius_of = nullptr)
{
    constellation points;
    for (const double angle : angles)
        points.emplace_back(std::polar(radius_of ? radius_of(points.size()) : 1, angle * pi / 180));
    return with_unit_energy(points);
}

/// EN 302 307-1, 5.4.3. Radii are relative to the inner ring.
constellation apsk16(double outer)
{
    return on_rings(
        {45, -45, 135, -135, 15, -15, 165, -165, 75, -75, 105, -105, 45, -45, 135, -135},
        [=](size_t label) { return label < 12 ? outer : 1; });
}

/// EN 302 307-1, 5.4.4.
constellation apsk32(double middle, double outer)
{
    return on_rings(
        {45,   75,   -45, -75,    135,    105,   -135,  -105,  22.5, 67.5, -45,
         -90,  135,  90,  -157.5, -112.5, 15,    45,    -15,   -45,  165,  135,
         -165, -135, 0,   45,     -22.5,  -67.5, 157.5, 112.5, 180,  -135},
        [=](size_t label) {
            return label / 8 % 2 == 1 ? outer : label >= 16 && label % 2 == 1 ? 1 : middle;
        });
}

using table = std::vector<std::pair<std::string, constellation>>;

table make_table()
{
    table all;
    for (const char* name : {"bpsk", "qpsk", "qam16", "qam64", "qam256", "qam1024", "qam4096"})
        all.emplace_back(name, wifi_points(parse_modulation(name)));
    for (size_t bits = 2; bits <= 10; bits += 2)
        all.emplace_back("nr-" + to_string(static_cast<modulation>(bits)), nr_points(bits));
    for (const char* name : {"8psk", "dvbs2-8psk"})
        all.emplace_back(name, on_rings({45, 0, 180, 225, 90, 315, 135, 270}));
    all.emplace_back("dvbs2-qpsk", nr_points(2));
    const std::array<std::string, 6> rates{"2/3", "3/4", "4/5", "5/6", "8/9", "9/10"};
    constexpr std::array outer16{3.15, 2.85, 2.75, 2.70, 2.60, 2.57};
    constexpr std::array middle32{2.84, 2.72, 2.64, 2.54, 2.53};
    constexpr std::array outer32{5.27, 4.87, 4.64, 4.33, 4.30};
    for (size_t i = 0; i < outer16.size(); ++i)
        all.emplace_back("dvbs2-16apsk-" + rates[i], apsk16(outer16[i]));
    for (size_t i = 0; i < outer32.size(); ++i)
        all.emplace_back("dvbs2-32apsk-" + rates[i + 1], apsk32(middle32[i], outer32[i]));
    return all;
}

const table& built_in()
{
    static const table all = make_table();
    return all;
}

} // namespace

std::vector<std::string> constellation_names()
{
    std::vector<std::string> names(built_in().size());
    std::transform(built_in().begin(), built_in().end(), names.begin(),
                   [](const auto& entry) { return entry.first; });
    return names;
}

constellation named_constellation(const std::string& name)
{
    const std::vector<std::string> names = constellation_names();
    return built_in()[find_name("constellation", name, {names.begin(), names.end()})].second;
}

} // namespace gr::softfec
