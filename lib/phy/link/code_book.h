// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/family.h"

#include <gnuradio/softfec/link/code.h>
#include <gnuradio/softfec/modem/qam.h>

#include <map>

namespace gr::softfec::link {

struct code_description {
    any_code code;
    std::string name;
    uint16_t number; ///< in the header
    size_t k;
    size_t n;

    /// Sent by its own modem, with no pilots.
    bool is_differential() const { return code.family().modem != nullptr; }

    /// Whether each point of the constellation is one symbol of the code's field.
    bool sends_whole_symbols(modulation scheme) const
    {
        const size_t symbol_bits = code.definition().symbol_bits();
        return symbol_bits > 1 && symbol_bits == bits_per_symbol(scheme);
    }
};

/// The codes that a receiver knows. Built-in ones are made when they are first met.
class code_book
{
public:
    explicit code_book(const std::vector<code>& own_codes);

    /// Null for an unknown number.
    const code_description* find(uint16_t number);

private:
    std::map<uint16_t, code> d_codes;
};

} // namespace gr::softfec::link
