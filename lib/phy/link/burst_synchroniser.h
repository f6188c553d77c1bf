// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/fitted_equaliser.h"
#include "phy/link/burst.h"
#include "phy/link/burst_clock.h"
#include "phy/link/carrier_tracker.h"
#include "phy/link/fading_equaliser.h"
#include "phy/link/header.h"

namespace gr::softfec::link {

/// Turns the output of the matched filter, at two samples a symbol, into the symbols of bursts.
/// Each step waits for all the samples that it could use, so no result depends on when they came.
class burst_synchroniser
{
public:
    burst_synchroniser(double symbol_rate, const std::vector<code>& own_codes,
                       instruction_set simd);

    std::vector<burst> push(const sample* samples, size_t count);
    std::vector<burst> flush();
    std::map<std::string, uint64_t> counters() const;

private:
    struct accepted_header {
        header fields;
        const code_description* code;
        payload_layout layout;
    };

    void work(std::vector<burst>& bursts);
    std::optional<header> read_header();
    std::optional<header> read_faded_header();
    bool accept(const std::optional<header>& fields);
    burst read_payload();
    void read_coherent_payload(burst& result);
    void read_faded_payload(const std::vector<float>& training, burst& result);
    void search_on_from(size_t place);
    double equalise(const sample* samples, const std::vector<float>& training, size_t end);

    double d_symbol_rate;
    code_book d_codes;
    sample_history d_history;
    preamble_detector d_detector;
    burst_clock d_clock;
    fitted_equaliser d_equaliser;
    carrier_tracker d_tracker;
    fading_equaliser d_fading;
    header_decoder d_header_decoder;
    std::map<std::string, uint64_t> d_counters;

    std::optional<detection> d_found;
    std::optional<accepted_header> d_accepted;
    std::vector<known_symbol> d_known;
    sample_vector d_symbols; ///< by place
};

} // namespace gr::softfec::link
