// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/modem/symbol_demapper.h>
#include <gnuradio/sync_interpolator.h>

#include <memory>

namespace gr::softfec {

/// Bits in, a bit in each byte; symbols out. A symbol that is left unfinished by the end of the
/// stream, or by a "frame_start" or "code" tag, is filled with zeros.
class SOFTFEC_API qam_mapper_bc : public virtual gr::block
{
public:
    using sptr = std::shared_ptr<qam_mapper_bc>;
    static sptr make(const qam_mapper& mapper);
};

/// Symbols in, soft bits out. An optional second input has each symbol's channel gain. A tag or a
/// message named "noise_variance" changes the variance.
class SOFTFEC_API qam_demapper_cf : public virtual gr::sync_interpolator
{
public:
    using sptr = std::shared_ptr<qam_demapper_cf>;
    static sptr make(const qam_demapper& demapper, float noise_variance = 1);

    /// With the log-likelihoods of all points in place of soft bits.
    static sptr make_for_symbols(const symbol_demapper& demapper, float noise_variance = 1);

    virtual float noise_variance() const = 0;
    virtual void set_noise_variance(float variance) = 0;
};

} // namespace gr::softfec
