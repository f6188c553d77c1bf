// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/block.h>
#include <gnuradio/softfec/link/receiver.h>

namespace gr::softfec {

/// A PDU for each payload on the port "frames"; bursts out, each followed by `gap` zeros and tagged
/// "packet_len". The metadata entries "code", "modulation" and "amplitude" override the settings.
class SOFTFEC_API link_transmitter_c : public virtual gr::block
{
public:
    using sptr = std::shared_ptr<link_transmitter_c>;

    /// The first code is the default. The others, and the built-in ones, can be named.
    static sptr make(const std::vector<link::code>& codes, modulation scheme = modulation::qpsk,
                     double samples_per_symbol = 2, size_t gap = 256, float amplitude = 0.25F);
};

/// Samples in, PDUs out.
class SOFTFEC_API link_receiver_c : public virtual gr::block
{
public:
    using sptr = std::shared_ptr<link_receiver_c>;

    /// The whole receiver: each good frame, with its CRC, leaves by the port "frames". For
    /// `max_queued_frames` see wlan_receiver_c.
    static sptr make(const link::receiver_settings& settings = {}, size_t max_queued_frames = 0);

    /// Only the synchroniser, for the output of a matched filter at two samples a symbol. The data
    /// symbols of each burst leave by the port "bursts".
    static sptr make_synchroniser(double symbol_rate, const std::vector<link::code>& codes = {},
                                  size_t max_queued_bursts = 0);

    virtual std::map<std::string, uint64_t> counters() const = 0;
};

/// The stages after the synchroniser. Each takes PDUs on the port "bursts".
class SOFTFEC_API link_stage : public virtual gr::block
{
public:
    using sptr = std::shared_ptr<link_stage>;

    /// Symbols to soft bits, on the port "bursts".
    static sptr make_demapper();

    /// Soft bits to frames, on the port "frames".
    static sptr make_decoder(const std::vector<link::code>& codes = {}, int max_iterations = 30);
    /// The same, with the codes, the iterations and the decoder of these settings.
    static sptr make_decoder_with(const link::receiver_settings& settings);

    /// Those with a bad CRC, and messages that were no burst.
    virtual uint64_t dropped_bursts() const = 0;
};

} // namespace gr::softfec
