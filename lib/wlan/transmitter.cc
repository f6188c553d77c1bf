// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/wlan/transmitter.h>

#include "common/arithmetic.h"
#include "common/reject.h"
#include "common/resampler.h"
#include "wlan/ampdu.h"
#include "wlan/packet_writer.h"
#include "wlan/signal_fields.h"

namespace gr::softfec::wlan {
namespace {

constexpr int max_seed = 127;

void add_ht_header(packet_writer& packet, const packet_mode& mode, size_t psdu_bytes,
                   const field& data)
{
    // L-SIG tells older stations how long the packet lasts, as a length at three bytes a symbol.
    constexpr size_t symbols_before_data = 4;
    const size_t symbols = symbols_before_data + divide_up(data.samples(), fft_size + long_guard);
    const size_t legacy_length = 3 * symbols - 3;
    if (legacy_length > max_legacy_bytes)
        reject(psdu_bytes, " bytes at MCS ", mode.mcs,
               " would last longer than the limit, 5.484 ms");

    packet.add_signal(legacy_signal_field(), legacy_signal{0, legacy_length}.pack());
    packet.add_signal(ht_signal_field(), ht_signal{mode, psdu_bytes}.pack());
    packet.add_training(*data.tones, data.tones->short_training);
    packet.add_training(*data.tones, data.tones->long_training);
}

} // namespace

struct transmitter::parts {
    fourier_transform transform;
    std::optional<resampler> to_output_rate;
};

transmitter::transmitter(int scrambler_seed)
    : d_parts(std::make_unique<parts>()), d_scrambler_seed(scrambler_seed)
{
    require_range("the scrambler seed", scrambler_seed, 1, max_seed);
}

transmitter::~transmitter() = default;

void transmitter::set_sample_rate(double rate)
{
    d_parts->to_output_rate.reset();
    if (rate == 0 || rate == sample_rate)
        return;
    require_range("the sample rate", rate, 0.9 * sample_rate, 256 * sample_rate);
    d_parts->to_output_rate.emplace(sample_rate / rate, instruction_set::automatic);
}

sample_vector transmitter::transmit(const std::vector<byte_string>& frames, const packet_mode& mode)
{
    validate(mode);
    if (!mode.aggregated && frames.size() != 1)
        reject("a packet without aggregation holds one frame, not ", frames.size());
    const byte_string psdu = mode.aggregated ? aggregate(frames) : frames.front();
    const bool legacy = mode.format == packet_format::legacy;
    require_range("the bytes in a packet", psdu.size(), size_t{1},
                  legacy ? max_legacy_bytes : max_ht_bytes);

    const field data = data_field(mode, psdu.size());
    packet_writer packet(d_parts->transform);
    if (legacy)
        packet.add_signal(legacy_signal_field(), legacy_signal{mode.mcs, psdu.size()}.pack());
    else
        add_ht_header(packet, mode, psdu.size(), data);
    packet.add_data(data, psdu, d_scrambler_seed);
    d_scrambler_seed = d_scrambler_seed % max_seed + 1;
    return d_parts->to_output_rate ? d_parts->to_output_rate->convert(packet.take())
                                   : packet.take();
}

} // namespace gr::softfec::wlan
