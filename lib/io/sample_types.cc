// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/sample_types.h"

#include "base/names.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <type_traits>

namespace gr::softfec {
namespace {

template <class Stored>
constexpr float full_scale = std::is_integral_v<Stored>
                                 ? static_cast<float>(uint64_t{1} << (8 * sizeof(Stored) - 1))
                                 : 1;

/// Unsigned values lie around the middle of their range, which is between two of them.
template <class Stored>
constexpr float stored_zero = std::is_unsigned_v<Stored> ? full_scale<Stored> - 0.5F : 0;

template <class Stored, bool BigEndian>
void read_parts(const char* stored, size_t count, float* parts)
{
    for (size_t i = 0; i < count; ++i) {
        std::array<char, sizeof(Stored)> bytes;
        std::memcpy(bytes.data(), stored + i * sizeof(Stored), sizeof(Stored));
        if constexpr (BigEndian)
            std::reverse(bytes.begin(), bytes.end());
        Stored value;
        std::memcpy(&value, bytes.data(), sizeof(Stored));
        parts[i] = (static_cast<float>(value) - stored_zero<Stored>)*(1 / full_scale<Stored>);
    }
}

void read_three_bytes(const char* stored, size_t count, float* parts)
{
    for (size_t i = 0; i < count; ++i) {
        int32_t value = 0;
        std::memcpy(reinterpret_cast<char*>(&value) + 1, stored + 3 * i, 3);
        parts[i] = static_cast<float>(value) * (1 / full_scale<int32_t>);
    }
}

template <class Stored>
void write_parts(const float* parts, size_t count, char* stored)
{
    using limits = std::numeric_limits<Stored>;
    // A float cannot hold the largest integer of 32 bits.
    using real = std::conditional_t<std::is_same_v<Stored, int32_t>, double, float>;
    // A sum of this size has no fraction.
    constexpr auto rounder =
        static_cast<real>(uint64_t{3} << (std::numeric_limits<real>::digits - 2));
    for (size_t i = 0; i < count; ++i) {
        real part = parts[i];
        if constexpr (std::is_integral_v<Stored>) {
            part = (std::isnan(part) ? 0 : part) * full_scale<Stored> + stored_zero<Stored>;
            part = std::clamp<real>(part, limits::min(), limits::max()) + rounder - rounder;
        }
        const auto value = static_cast<Stored>(part);
        std::memcpy(stored + i * sizeof(Stored), &value, sizeof(Stored));
    }
}

template <class Stored, bool BigEndian = false>
constexpr part_type readable{sizeof(Stored), read_parts<Stored, BigEndian>, nullptr};

template <class Stored>
constexpr part_type writable{sizeof(Stored), read_parts<Stored, false>, write_parts<Stored>};

constexpr std::array<named<part_type>, 15> datatypes{{{"cf32_le", writable<float>},
                                                      {"cf32_be", readable<float, true>},
                                                      {"cf64_le", writable<double>},
                                                      {"cf64_be", readable<double, true>},
                                                      {"ci32_le", writable<int32_t>},
                                                      {"ci32_be", readable<int32_t, true>},
                                                      {"cu32_le", readable<uint32_t>},
                                                      {"cu32_be", readable<uint32_t, true>},
                                                      {"ci24_le", {3, read_three_bytes, nullptr}},
                                                      {"ci16_le", writable<int16_t>},
                                                      {"ci16_be", readable<int16_t, true>},
                                                      {"cu16_le", readable<uint16_t>},
                                                      {"cu16_be", readable<uint16_t, true>},
                                                      {"ci8", writable<int8_t>},
                                                      {"cu8", writable<uint8_t>}}};

} // namespace

part_type part_type_named(const std::string& datatype)
{
    return value_named("sample type", datatype, datatypes);
}

} // namespace gr::softfec
