// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/format/field.h"

#include <map>
#include <tuple>

namespace gr::softfec::wlan {

/// Where the coded bits of a field go: the stream parser and the interleavers of IEEE 802.11-2020,
/// 17.3.5.7, 19.3.11.8 and 21.3.10.6.
///
/// In code order, each encoder's bits follow those of the one before. On the air, each symbol has
/// the bits of one stream and then those of the other.
class bit_order
{
public:
    /// It serves all fields with the same tones, modulation, streams and kind of code.
    explicit bit_order(const field& description);

    /// Whether the two orders are the same.
    static bool is_plain(const field& description)
    {
        return description.ldpc && description.space_time_streams() == 1;
    }

    /// Calls `visit` with a bit's place in code order and on the air, for all but HE's filling.
    template <class Visit>
    void for_each(const field& description, const Visit& visit) const
    {
        const size_t per_encoder = d_places.size() / description.encoders;
        for (size_t encoder = 0, coded = 0; encoder < description.encoders; ++encoder)
            for (size_t symbol = 0; symbol < description.symbols; ++symbol) {
                const bool is_last = symbol + description.group() >= description.symbols;
                const size_t count =
                    is_last ? std::min(per_encoder, description.last_coded_bits()) : per_encoder;
                const uint16_t* places = &d_places[encoder * per_encoder];
                const size_t first = symbol * d_places.size();
                for (size_t bit = 0; bit < count; ++bit)
                    visit(coded + bit, first + places[bit]);
                coded += count;
            }
    }

private:
    std::vector<uint16_t> d_places; ///< of one symbol
};

/// One for each kind of field that has been met.
class bit_orders
{
public:
    const bit_order& of(const field& description)
    {
        return d_known
            .try_emplace({description.tones, description.scheme, description.streams,
                          description.ldpc ? 0 : description.encoders},
                         description)
            .first->second;
    }

private:
    std::map<std::tuple<const tone_plan*, modulation, size_t, size_t>, bit_order> d_known;
};

} // namespace gr::softfec::wlan
