// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "phy/wlan/format/ampdu.h"
#include "phy/wlan/retry/refiner.h"
#include "phy/wlan/rx/field_decoder.h"

namespace gr::softfec::wlan {

/// Refines and decodes a damaged packet again, for as long as the decoder's doubt shrinks.
///
/// A pass costs several times the first try. So that a channel full of weak packets cannot stall
/// the receiver, passes are paid from a credit that grows with the stream.
class retrier
{
public:
    struct packet {
        int64_t start;
        const packet_mode& mode;
        const field& data;
        field_reading& reading;
    };

    retrier(const receiver_settings& settings, field_decoder& fields, channel_smoothers& smoothers,
            field_demapper& demapper);

    /// Frames that were good stay so.
    void retry(const packet& damaged, byte_string& psdu, psdu_contents& contents);

private:
    field_decoder& d_fields;
    refiner d_refiner;
    double d_credit_per_sample;
    double d_most_credit;
    double d_credit;
    int64_t d_credited_until = 0;
    std::vector<float> d_posterior;
    byte_string d_psdu;
};

} // namespace gr::softfec::wlan
