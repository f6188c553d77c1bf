// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace gr::softfec {

/// The check bits of a CRC or a BCH code: the remainder of message(x) x^degree after division by a
/// generator. Bits take a byte each, 0 or 1, with the highest power first. `Words` hold the degree.
template <size_t Words>
class cyclic_check
{
public:
    /// The highest power is in the top bit of the first word.
    using remainder = std::array<uint64_t, Words>;

    /// From the generator's coefficients below its leading one, highest first.
    explicit cyclic_check(const std::vector<uint8_t>& generator);

    size_t size() const { return d_degree; }

    /// Writes size() bits after the message.
    void append(uint8_t* bits, size_t count) const;

    /// Of a message and its check bits; zero if they fit.
    remainder syndrome(const uint8_t* bits, size_t count) const;
    bool holds(const uint8_t* bits, size_t count) const
    {
        return syndrome(bits, count) == remainder{};
    }

    static uint8_t bit_of(const remainder& value, size_t place)
    {
        return value[place / 64] >> (63 - place % 64) & 1;
    }

private:
    static constexpr size_t slices = 4;

    remainder after_bit(remainder value, uint8_t bit) const;
    remainder of_message(const uint8_t* bits, size_t count) const;

    size_t d_degree;
    remainder d_generator{};
    std::vector<std::array<remainder, 256>> d_tables; ///< for each byte of a 32-bit step
};

using crc = cyclic_check<1>;

/// From the usual hexadecimal form, which leaves out the leading one.
crc make_crc(size_t degree, uint64_t polynomial);

} // namespace gr::softfec
