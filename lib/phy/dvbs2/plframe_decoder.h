// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/dvbs2/baseband.h"
#include "phy/dvbs2/carrier.h"
#include "phy/dvbs2/header_search.h"

#include <gnuradio/softfec/codec.h>

namespace gr::softfec::dvbs2 {

/// From the symbols of a physical-layer frame (PLFRAME) to its baseband frame (BBFRAME).
class plframe_decoder
{
public:
    struct result {
        byte_string bytes; ///< empty unless the BCH code vouches for them
        double frequency;  ///< in cycles a symbol
        float snr;
        int iterations;
    };

    explicit plframe_decoder(uint32_t gold_code) : d_scrambler(scrambling_sequence(gold_code)) {}

    /// The next header, if it is known, helps too; its symbols follow the frame's. So does the
    /// frequency of a frame shortly before.
    result decode(const sample* symbols, const header& own, const std::optional<mode>& next,
                  std::optional<double> last_frequency);

private:
    struct modcod_tools {
        phase_likelihood likelihood;
        demapper points;
    };

    void prepare(const sample* symbols, const mode& own, const std::optional<mode>& next,
                 double frequency);
    bool attempt(const mode& own, const std::vector<float>& phases, result& out);
    const modcod_tools& tools_for(const mode& frame);
    decoder& decoder_for(const mode& frame);

    sample_vector d_scrambler;
    carrier_search d_search;
    std::map<int, modcod_tools> d_tools;
    std::map<std::string, std::unique_ptr<decoder>> d_decoders;
    sample_vector d_symbols; ///< unscrambled, with the known ones turned to 1
    std::vector<bool> d_is_known;
    sample_vector d_data;
    std::vector<float> d_by_symbol;
    std::vector<float> d_soft_bits;
    byte_string d_bits;
};

} // namespace gr::softfec::dvbs2
