// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cmath>
#include <sstream>
#include <stdexcept>

namespace gr::softfec {

/// Reports a user's mistake, in a message joined from the parts.
template <class... Parts>
[[noreturn]] void reject(const Parts&... parts)
{
    std::ostringstream message;
    (message << ... << parts);
    throw std::invalid_argument(message.str());
}

/// Rejects a value outside [low, high], and NaN.
template <class Value, class Bound>
void require_range(const char* name, Value value, Bound low, Bound high)
{
    if (!(value >= static_cast<Value>(low) && value <= static_cast<Value>(high)))
        reject(name, " must be from ", low, " to ", high, ", not ", value);
}

inline void require_positive(const char* name, double value)
{
    if (!std::isfinite(value) || value <= 0)
        reject(name, " must be positive and finite, not ", value);
}

} // namespace gr::softfec
