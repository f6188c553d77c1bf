// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

inline void require(bool holds, const char* property)
{
    if (holds)
        return;
    std::fprintf(stderr, "not true: %s\n", property);
    std::abort();
}

/// The start of the input as a plain struct, filled up with zeros.
template <class Fields>
Fields fields_from(const uint8_t* data, size_t size)
{
    Fields fields{};
    if (size > 0)
        std::memcpy(&fields, data, size < sizeof fields ? size : sizeof fields);
    return fields;
}
