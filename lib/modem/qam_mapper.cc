// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/modem/qam.h>

#include "base/names.h"
#include "modem/pam.h"

namespace gr::softfec {
namespace {

constexpr std::array<named<modulation>, 7> modulation_names{{{"bpsk", modulation::bpsk},
                                                             {"qpsk", modulation::qpsk},
                                                             {"qam16", modulation::qam16},
                                                             {"qam64", modulation::qam64},
                                                             {"qam256", modulation::qam256},
                                                             {"qam1024", modulation::qam1024},
                                                             {"qam4096", modulation::qam4096}}};

template <size_t Width>
void map_axes(const uint8_t* bits, size_t count, const float* levels, float* out)
{
    for (size_t i = 0; i < count; ++i) {
        size_t label = 0;
        for (size_t bit = 0; bit < Width; ++bit)
            label = label << 1 | (*bits++ & 1U);
        out[i] = levels[label];
    }
}

} // namespace

modulation parse_modulation(const std::string& name)
{
    return value_named("modulation", name, modulation_names);
}

std::string to_string(modulation scheme)
{
    return name_of(scheme, modulation_names);
}

demapping parse_demapping(const std::string& name)
{
    constexpr std::array<named<demapping>, 2> names{
        {{"max-log", demapping::max_log}, {"exact", demapping::exact}}};
    return value_named("demapping method", name, names);
}

qam_mapper::qam_mapper(modulation scheme)
    : d_scheme(scheme), d_levels(size_t{1} << bits_per_axis(scheme))
{
    for (size_t index = 0; index < d_levels.size(); ++index)
        d_levels[pam_label(index)] =
            static_cast<float>(pam_level(index, bits_per_axis(scheme)) * level_unit(scheme));
}

void qam_mapper::map(const uint8_t* bits, size_t count, std::complex<float>* symbols) const
{
    auto* parts = reinterpret_cast<float*>(symbols);
    if (d_scheme == modulation::bpsk) {
        for (size_t i = 0; i < count; ++i) {
            parts[2 * i] = static_cast<float>(2 * (bits[i] & 1) - 1);
            parts[2 * i + 1] = 0;
        }
        return;
    }
    constexpr std::array by_width{map_axes<1>, map_axes<2>, map_axes<3>,
                                  map_axes<4>, map_axes<5>, map_axes<6>};
    by_width[bits_per_axis(d_scheme) - 1](bits, 2 * count, d_levels.data(), parts);
}

} // namespace gr::softfec
