// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/gain_smoother.h"
#include "phy/link/echo_fit.h"
#include "phy/link/format.h"
#include "phy/link/soft_symbols.h"

namespace gr::softfec::link {

/// Equalises a burst whose channel changes while it lasts, and says how far to trust each symbol.
///
/// The channel is one or more taps, a symbol apart. Each is a Wiener-smoothed gain, with a Doppler
/// band that is estimated from the burst. The taps are first measured on the known symbols, and
/// then again on soft symbols, from the equaliser itself and from a decoder. Several taps are
/// undone by linear MMSE with priors, over the whole burst at once, and expectation propagation
/// brings that close to the MAP equaliser.
///
/// Guard: test_link_fading.py.
class fading_equaliser
{
public:
    /// What is known of the symbols before they are received.
    struct outline {
        const std::vector<float>& training;      ///< by place, from the first
        const std::vector<known_symbol>& pilots; ///< after it; the last symbol is one
        modulation scheme;
    };

    /// So many received symbols follow the last pilot.
    static constexpr size_t overhang = echo_reach + 1;

    /// `received` has a value for each place.
    void start(const sample* received, const outline& known);

    /// `soft_bits` has what a decoder adds to the bits of each data symbol.
    void refine(const float* soft_bits);

    /// Takes out the mirror image that IQ imbalance adds, if one shows. `turn` is the frequency
    /// that was taken out of the received symbols, in radians a symbol.
    void cancel_image(double turn);

    /// For echoes that move too fast for the pilots: starts again from a survivor search.
    void track_echoes(const float* soft_bits);

    /// The data symbols, and the inverse of the noise's variance on each.
    const sample_vector& symbols() const { return d_equalised; }
    const std::vector<float>& precisions() const { return d_precisions; }

    bool has_echoes() const { return d_taps.size() > 1; }
    /// The centre of the Doppler band, in radians a symbol.
    double frequency() const { return d_frequency; }
    /// The mean power of the taps over the noise.
    double snr() const;

private:
    struct tap {
        sample_vector gains; ///< by place
        std::vector<float> variances;
        double power = 0; ///< zero until it has been measured
    };

    void find_band_from_pilots(const std::vector<known_symbol>& pilots, size_t training);
    void add_cells(size_t end);
    bool subtract_image(double turn, bool is_blind, double least_significance);
    void find_spread_from_symbols();
    void believe(const float* soft_bits);
    std::vector<float> weights(bool has_taps) const;
    void turn_back(doppler_band band, size_t spacing);
    void measure_tap(size_t lag, const std::vector<float>& weights);
    void measure_taps(bool is_first);
    void equalise(const float* soft_bits);
    void equalise_flat();
    void solve_mmse(const std::vector<soft_symbol>& priors);

    std::optional<soft_mapper> d_mapper;
    sample_vector d_received; ///< from the first tap on
    sample_vector d_residual; ///< what the taps and the symbols leave of that
    std::vector<soft_symbol> d_believed;
    std::vector<uint32_t> d_data_places;
    std::vector<tap> d_taps;
    size_t d_training = 0;
    double d_noise = 1;
    double d_spread = 0; ///< cycles a symbol
    double d_frequency = 0;
    bool d_is_refined = false;

    sample_vector d_equalised;
    std::vector<float> d_precisions;

    doppler_estimator d_doppler;
    gain_smoother d_smoother;
    banded_solver<std::complex<double>> d_mmse;
    std::vector<std::complex<double>> d_sums;
    std::vector<double> d_variances;
};

} // namespace gr::softfec::link
