// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <vector>

namespace gr::softfec::ccsds {

/// The recent soft symbols of a stream, by their number. Erasures lie before its start.
class symbol_buffer
{
public:
    static constexpr int64_t lead = 64;

    int64_t first() const { return d_first; }
    int64_t end() const { return d_first + static_cast<int64_t>(d_symbols.size()); }
    const float* at(int64_t position) const { return &d_symbols[position - d_first]; }

    void append(const float* symbols, size_t count)
    {
        d_symbols.insert(d_symbols.end(), symbols, symbols + count);
    }

    void pad(size_t count) { d_symbols.resize(d_symbols.size() + count); }

    /// It moves what is left only now and then.
    void forget_before(int64_t position)
    {
        if (position - d_first < 3 * (end() - position))
            return;
        d_symbols.erase(d_symbols.begin(), d_symbols.begin() + (position - d_first));
        d_first = position;
    }

private:
    std::vector<float> d_symbols = std::vector<float>(lead);
    int64_t d_first = -lead;
};

} // namespace gr::softfec::ccsds
