// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/ccsds/markers.h"

#include "codes/family.h"

namespace gr::softfec::ccsds {

std::string usual_marker(const std::optional<any_code>& code)
{
    constexpr const char* half_rate = "034776C7272895B0";
    constexpr const char* third_rate = "25D5C0CE8990F6C9461BF79C";
    if (code && code->family().name == "ccsds-turbo")
        switch (code->n() / code->k()) {
        case 2:
            return half_rate;
        case 3:
            return third_rate;
        case 4:
            return std::string(half_rate) + "FCB88938D8D76A4F";
        default:
            return std::string(third_rate) + "DA2A3F31766F0936B9E40863";
        }
    // Only AR4JA and the telecommand codes have an origin in that family; C2 has the plain marker.
    const code_family* origin = code ? family_of(code->definition().origin()) : nullptr;
    return origin && origin->name == "ccsds-ldpc" ? half_rate : "1ACFFC1D";
}

} // namespace gr::softfec::ccsds
