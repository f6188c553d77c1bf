// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/api.h>

#include <cstddef>
#include <string>

namespace gr::softfec {

/// How a file stores the I and Q parts of its samples. Integers have a full scale of 1.
struct part_type {
    size_t bytes;
    void (*read)(const char* stored, size_t count, float* parts);
    /// Integers are rounded and clipped. Null for a type that is only read.
    void (*write)(const float* parts, size_t count, char* stored);
};

/// For a complex type of SigMF, such as "ci16_le", or for WAV's "ci24_le".
SOFTFEC_API part_type part_type_named(const std::string& datatype);

} // namespace gr::softfec
