// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "dsp/samples.h"

#include <memory>

namespace gr::softfec {

/// A forward FFT of one size.
class spectrum
{
public:
    explicit spectrum(size_t size);
    spectrum(spectrum&& other) noexcept;
    ~spectrum();

    size_t size() const { return d_size; }

    /// Of so many values, and then zeros. Valid until the next call.
    const sample* of(const sample* values, size_t count);

private:
    struct plan;
    size_t d_size;
    std::unique_ptr<plan> d_plan;
};

/// Finds a signal of a known width in a power spectrum. Frequencies are in cycles a sample.
class band_finder
{
public:
    struct band {
        double centre;
        float strength; ///< grows with the power above that of the band's surroundings
    };

    explicit band_finder(double samples_per_symbol);

    /// Averages at most so many spectra, from all over the samples.
    void measure(const sample* samples, size_t count, size_t most_spectra);

    /// The best band of so many symbol rates with its centre between two frequencies.
    band strongest(double width, double lowest, double highest) const;

private:
    double d_samples_per_symbol;
    spectrum d_spectrum;
    std::vector<float> d_window;
    sample_vector d_tapered;
    std::vector<float> d_levels;
};

} // namespace gr::softfec
