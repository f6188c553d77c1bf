// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/format/bit_order.h"

#include <algorithm>

namespace gr::softfec::wlan {
namespace {

size_t axis_bits_of(const field& description)
{
    return std::max<size_t>(bits_per_symbol(description.scheme) / 2, 1);
}

size_t interleaved(const field& description, size_t stream, size_t bit)
{
    const size_t bits = description.coded_bits_per_stream();
    const size_t columns = description.tones->interleaver_columns;
    const size_t axis_bits = axis_bits_of(description);
    // Neighbours go to distant tones, and take turns in the strong and weak bits of a point.
    const size_t column = bit % columns;
    const size_t spread = bits / columns * column + bit / columns;
    const size_t place = spread - spread % axis_bits + (spread + bits - column) % axis_bits;
    const size_t rotation =
        2 * stream * description.tones->interleaver_rotation * bits_per_symbol(description.scheme);
    return (place + bits - rotation) % bits;
}

} // namespace

bit_order::bit_order(const field& description) : d_places(description.coded_bits_per_symbol())
{
    const size_t axis_bits = axis_bits_of(description);
    const size_t per_encoder = d_places.size() / description.encoders;
    for (size_t index = 0; index < d_places.size(); ++index) {
        // Each stream in turn takes a block of bits, and then the next encoder gives its blocks.
        const size_t block = index % per_encoder / axis_bits;
        const size_t stream = block % description.streams;
        const size_t round =
            block / description.streams * description.encoders + index / per_encoder;
        const size_t bit = round * axis_bits + index % axis_bits;
        d_places[index] = stream * description.coded_bits_per_stream() +
                          (description.ldpc ? bit : interleaved(description, stream, bit));
    }
}

} // namespace gr::softfec::wlan
