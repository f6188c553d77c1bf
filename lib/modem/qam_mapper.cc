// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/modem/qam.h>

#include "common/names.h"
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
    const size_t axis_bits = bits_per_axis(d_scheme);
    const auto next_level = [&] {
        size_t label = 0;
        for (size_t bit = 0; bit < axis_bits; ++bit)
            label = label << 1 | (*bits++ & 1U);
        return d_levels[label];
    };
    for (size_t i = 0; i < count; ++i) {
        const float real = next_level();
        symbols[i] = {real, d_scheme == modulation::bpsk ? 0.0F : next_level()};
    }
}

} // namespace gr::softfec
