// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/wlan_pdu.h"

#include "base/reject.h"
#include "blocks/capture_tags.h"
#include "blocks/layer_pdu.h"
#include "phy/wlan/layer.h"

#include <algorithm>
#include <array>

namespace gr::softfec {
namespace {

/// A PDU that a user has made may leave out its format, which is then the default one.
bool has_wlan_format(const pmt::pmt_t& format)
{
    using wlan::packet_format;
    constexpr std::array all{packet_format::legacy, packet_format::ht, packet_format::vht,
                             packet_format::he, packet_format::dsss};
    return !format || std::any_of(all.begin(), all.end(),
                                  [name = pmt::symbol_to_string(format)](packet_format one) {
                                      return to_string(one) == name;
                                  });
}

} // namespace

std::optional<wlan::frame> wlan_frame_of(const pmt::pmt_t& pdu)
{
    wlan::frame frame;
    frame.bytes = bytes_of(pdu);
    const pdu_metadata metadata(pdu);
    const auto sample = metadata["sample"];
    const auto snr_db = metadata["snr_db"];
    if (!sample || !snr_db || !metadata["mcs"] || !has_wlan_format(metadata["format"]))
        return std::nullopt;
    static const phy::layer& layer = phy::layer_named("wlan");
    frame.mode = wlan::with_options({}, changes_in(metadata, layer));
    frame.sample = pmt::to_uint64(sample);
    frame.snr_db = pmt::to_float(snr_db);
    frame.time_ns = nanoseconds_of(metadata["rx_time"]);
    frame.frequency_hz = hertz_of(metadata["rx_freq"]).value_or(0);
    frame.offset_hz = hertz_of(metadata["offset_hz"]).value_or(0);
    if (const auto fcs_ok = metadata["fcs_ok"])
        frame.fcs_ok = pmt::to_bool(fcs_ok);
    if (const auto rate = metadata["sample_rate"])
        require_positive("the sample rate", frame.input_rate = pmt::to_double(rate));
    return frame;
}

} // namespace gr::softfec
