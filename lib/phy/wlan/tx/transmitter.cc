// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/wlan/transmitter.h>

#include "base/reject.h"
#include "dsp/resampler.h"
#include "phy/wlan/dsss/modulator.h"
#include "phy/wlan/format/ampdu.h"
#include "phy/wlan/format/packet_timing.h"
#include "phy/wlan/format/scrambler.h"
#include "phy/wlan/format/signal_fields.h"
#include "phy/wlan/tx/packet_writer.h"

#include <map>

namespace gr::softfec::wlan {
namespace {

constexpr int max_seed = 127;

bool is_padded(const packet_mode& mode)
{
    return mode.format == packet_format::vht || mode.format == packet_format::he;
}

/// From L-SIG to the last symbol before the data. Returns the data's SERVICE field.
uint16_t add_header(packet_writer& packet, const packet_mode& mode, size_t bytes, const field& data)
{
    if (mode.format == packet_format::legacy) {
        packet.add_signal(legacy_signal_field(), legacy_signal{mode.mcs, bytes}.pack());
        return 0;
    }
    const legacy_duration duration = duration_of(mode, data);
    if (duration.length > max_legacy_bytes)
        reject(bytes, " bytes at MCS ", mode.mcs, " would last longer than the limit, 5.484 ms");
    const uint64_t legacy_bits = legacy_signal{0, duration.length}.pack();
    const data_extent extent = data.extent();
    const unsigned streams = space_time_streams(mode);
    if (mode.format == packet_format::he) {
        packet.add_signal(he_legacy_signal_field(false), legacy_bits);
        packet.add_signal(he_legacy_signal_field(true), legacy_bits);
        packet.add_signal(he_signal_field(),
                          he_signal{mode, duration.one_symbol_less, extent.ldpc_extra,
                                    extent.last_quarters, streams, mode.stbc}
                              .pack());
    } else {
        packet.add_signal(legacy_signal_field(), legacy_bits);
        if (mode.format == packet_format::ht)
            packet.add_signal(
                ht_signal_field(),
                ht_signal{mode, bytes, width_of(mode) == 2, mode.stbc ? 1U : 0U}.pack());
        else
            packet.add_signal(vht_signal_field(), vht_signal{mode, duration.one_symbol_less,
                                                             extent.ldpc_extra, streams, mode.stbc}
                                                      .pack());
    }
    packet.add_training();
    if (mode.format != packet_format::vht)
        return 0;
    const vht_signal_b second{width_of(mode), bytes};
    packet.add_bits(vht_signal_b_field(width_of(mode)), second.bits());
    return second.service();
}

std::vector<sample_vector> ofdm_packet(fourier_transform& transform, field_encoder& encoder,
                                       byte_string psdu, const packet_mode& mode,
                                       int scrambler_seed)
{
    const field data = data_field(mode, psdu.size());
    packet_writer packet(transform, encoder, mode);
    const uint16_t service = add_header(packet, mode, psdu.size(), data);
    if (is_padded(mode))
        pad_aggregate(psdu, data.psdu_bytes());
    const size_t padding =
        data.symbols * data.data_bits_per_symbol() - service_bits - 8 * psdu.size();
    packet.add_bits(data, scramble(psdu, padding, scrambler_seed, service));
    if (mode.format == packet_format::he)
        packet.extend(mode.he.extension_us * 20);
    return packet.take();
}

} // namespace

struct transmitter::parts {
    fourier_transform transform;
    field_encoder encoder;
    double output_rate = 0;
    std::map<int, resampler> resamplers; ///< by bandwidth

    void convert_rate(sample_vector& packet, int bandwidth_mhz)
    {
        const double own_rate = 1e6 * bandwidth_mhz;
        if (output_rate == 0 || output_rate == own_rate)
            return;
        require_range("the sample rate", output_rate, 0.9 * own_rate, 256 * own_rate);
        packet = resamplers
                     .try_emplace(bandwidth_mhz, own_rate / output_rate, instruction_set::automatic)
                     .first->second.convert(packet);
    }
};

transmitter::transmitter(int scrambler_seed)
    : d_parts(std::make_unique<parts>()), d_scrambler_seed(scrambler_seed)
{
    require_range("the scrambler seed", scrambler_seed, 1, max_seed);
}

transmitter::~transmitter() = default;

void transmitter::set_sample_rate(double rate)
{
    if (rate != 0)
        require_range("the sample rate", rate, 0.9 * sample_rate / 4,
                      256 * max_width * sample_rate);
    d_parts->output_rate = rate;
    d_parts->resamplers.clear();
}

sample_vector transmitter::transmit(const std::vector<byte_string>& frames, const packet_mode& mode)
{
    if (space_time_streams(mode) > 1)
        reject("two streams and STBC need two antennas: use transmit_by_antenna");
    return std::move(transmit_by_antenna(frames, mode).front());
}

std::vector<sample_vector> transmitter::transmit_by_antenna(const std::vector<byte_string>& frames,
                                                            const packet_mode& mode)
{
    validate(mode);
    const bool padded = is_padded(mode);
    const bool aggregated = padded || mode.aggregated;
    if (!aggregated && frames.size() != 1)
        reject("a packet without aggregation holds one frame, not ", frames.size());
    const byte_string psdu = aggregated ? aggregate(frames, mode.format) : frames.front();
    require_range("the bytes in a packet", psdu.size(), size_t{1},
                  padded                             ? size_t{1} << 20
                  : mode.format == packet_format::ht ? max_ht_bytes
                                                     : max_legacy_bytes);

    std::vector<sample_vector> packet =
        mode.format == packet_format::dsss
            ? std::vector<sample_vector>{dsss::modulate(psdu, mode)}
            : ofdm_packet(d_parts->transform, d_parts->encoder, psdu, mode, d_scrambler_seed);
    d_scrambler_seed = d_scrambler_seed % max_seed + 1;
    for (sample_vector& samples : packet)
        d_parts->convert_rate(samples, mode.bandwidth_mhz);
    return packet;
}

} // namespace gr::softfec::wlan
