// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/ldpc/family.h"

#include <utility>

namespace gr::softfec::ldpc {

/// A code that adds framing of its own around an LDPC code, and has that code's settings.
class wrapped_definition : public code_definition
{
public:
    wrapped_definition(std::string name, size_t k, size_t n, code_family::definition inner)
        : code_definition(std::move(name), k, n), inner(std::move(inner))
    {
    }

    std::vector<std::string> overridden(const options& settings) const override
    {
        return overridden_settings(settings);
    }

    std::string origin() const override { return inner->origin(); }

    const code_family::definition inner;
};

} // namespace gr::softfec::ldpc
