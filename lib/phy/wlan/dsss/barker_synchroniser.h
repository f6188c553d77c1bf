// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/dsss/format.h"
#include "phy/wlan/dsss/subchannel.h"

namespace gr::softfec::wlan::dsss {

/// Standard: a Barker symbol lasts 1 us (IEEE 802.11-2020, 16.3.6.4).
constexpr int symbol_ticks = 20;

/// Derived: one look of 17 symbols in every 48 always falls within the 72 of a short preamble.
constexpr int look_period = 48 * symbol_ticks;
/// From the end of a look: the ticks that the search for the delimiter covers.
constexpr int look_behind = 112 * symbol_ticks;
constexpr int look_ahead = 144 * symbol_ticks;

struct synchronisation {
    const preamble* kind;
    int64_t header_start;     ///< in ticks, by the strongest path
    double frequency;         ///< radians a tick
    scrambler state;          ///< at the start of the header
    std::vector<float> signs; ///< of the last symbols before it
};

/// Finds the symbols of a preamble by their Barker code, and the delimiter among them.
class barker_synchroniser
{
public:
    barker_synchroniser(subchannel_view& input, instruction_set simd);

    /// How far the symbols just before this tick stand out; zero if noise might do as much.
    float look(int64_t end);

    /// After such a look, the first preamble whose header starts later than `earliest`.
    std::optional<synchronisation> synchronise(int64_t end, int64_t earliest);

private:
    struct finger {
        const sample* first; ///< the path's match with the first symbol
        float weight;
    };

    void correlate(int64_t first, size_t symbols);
    int place_fingers();
    sample turn_at(size_t symbol, size_t lag) const;
    synchronisation recover(const preamble& kind, size_t end, sample turn) const;

    subchannel_view& d_input;
    sample_kernels d_kernels;
    std::array<float, symbol_ticks> d_template{};
    sample_vector d_centred;
    std::vector<sample_vector> d_matches;                    ///< by antenna
    std::vector<std::array<float, symbol_ticks>> d_profiles; ///< by antenna; their mean is one
    std::vector<float> d_scales;                             ///< that made it so
    std::vector<finger> d_fingers;
    sample_vector d_turns; ///< from each symbol to the next
};

} // namespace gr::softfec::wlan::dsss
