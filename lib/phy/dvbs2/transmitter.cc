// SPDX-License-Identifier: GPL-3.0-or-later
#include "base/arithmetic.h"
#include "base/bit_packing.h"
#include "dsp/pulse_shaper.h"
#include "phy/dvbs2/baseband.h"
#include "phy/dvbs2/format.h"

#include <gnuradio/softfec/any_code.h>

namespace gr::softfec::dvbs2 {
namespace {

uint8_t roll_off_field(double roll_off)
{
    constexpr std::array<double, 3> choices{0.35, 0.25, 0.2};
    for (size_t i = 0; i < choices.size(); ++i)
        if (std::abs(roll_off - choices[i]) < 1e-6)
            return i;
    reject("the roll-off must be 0.35, 0.25 or 0.2, not ", roll_off);
}

} // namespace

class transmitter::stages
{
public:
    stages(const signal& link, const mode& first, double roll_off)
        : d_stream_type(0xf0 | roll_off_field(roll_off)), d_carrier(link.offset / link.sample_rate),
          d_scrambler(scrambling_sequence(link.gold_code)),
          d_shaper(checked_samples_per_symbol(link.sample_rate, link.symbol_rate, 1.4), roll_off)
    {
        set_mode(first);
    }

    void set_mode(const mode& next)
    {
        if (!carries_data(next))
            reject("there are no short frames in ", next.name());
        if (d_encoder && code_of(next) == d_encoder->name()) {
            d_mode = next;
            return;
        }
        if (d_encoder)
            d_stream_type &= ~constant_coding;
        d_encoder = make_encoder(any_code(code_of(next)));
        d_mode = next;
    }

    size_t enqueue(const byte_string& packets, bool ends)
    {
        if (packets.size() % packet_bytes != 0)
            reject(packets.size(), " bytes are no whole packets of ", packet_bytes);
        for (size_t first = 0; first < packets.size(); first += packet_bytes)
            if (packets[first] != sync_byte)
                reject("a packet of a transport stream starts with 0x47, and one here does not");
        for (const uint8_t* packet = packets.data(); packet != packets.data() + packets.size();
             packet += packet_bytes) {
            d_waiting.push_back(std::exchange(d_last_crc, crc8_of(packet + 1, packet_bytes - 1)));
            d_waiting.insert(d_waiting.end(), packet + 1, packet + packet_bytes);
        }
        const size_t room = d_encoder->k() / 8 - baseband_header_bytes;
        sample_vector symbols;
        size_t sent = 0;
        while (d_waiting.size() - sent >= (ends ? 1 : room)) {
            const size_t length = std::min(room, d_waiting.size() - sent);
            append_frame(baseband_frame(sent, length), symbols);
            sent += length;
        }
        d_waiting.erase(d_waiting.begin(), d_waiting.begin() + sent);
        d_shaper.add(symbols);
        if (ends)
            d_shaper.end();
        return divide_up(sent, room);
    }

    sample_vector dequeue(size_t samples)
    {
        sample_vector out = d_shaper.take(samples);
        for (size_t i = 0; i < out.size() && d_carrier != 0; ++i) {
            d_cycles = std::remainder(d_cycles + d_carrier, 1);
            out[i] *= std::polar(1.0F, static_cast<float>(2 * pi * d_cycles));
        }
        return out;
    }

private:
    static constexpr uint8_t constant_coding = 0x10;

    byte_string baseband_frame(size_t first, size_t length) const
    {
        // What waits ends with a whole packet.
        const size_t start = (d_waiting.size() - first) % packet_bytes;
        byte_string bytes{d_stream_type, 0};
        const auto add = [&](size_t field) {
            bytes.insert(bytes.end(),
                         {static_cast<uint8_t>(field >> 8), static_cast<uint8_t>(field)});
        };
        add(8 * packet_bytes);
        add(8 * length);
        bytes.push_back(sync_byte);
        add(start < length ? 8 * start : no_packet_start);
        bytes.push_back(crc8_of(bytes.data(), bytes.size()));
        bytes.insert(bytes.end(), &d_waiting[first], &d_waiting[first] + length);
        bytes.resize(d_encoder->k() / 8);
        scramble(bytes);
        return bytes;
    }

    void append_frame(const byte_string& bytes, sample_vector& out) const
    {
        const frame_layout layout(d_mode);
        byte_string message(d_encoder->k());
        byte_string word(d_encoder->n());
        unpack_message(bytes.data(), bytes.size(), message.data());
        d_encoder->encode(message.data(), 1, word.data());
        byte_string labels(layout.data_symbols);
        for (size_t place = 0; place < layout.bits_per_symbol; ++place)
            for (size_t i = 0, bit = layout.first_bit(place); i < labels.size();
                 ++i, bit += layout.bit_step())
                labels[i] = 2 * labels[i] + word[bit];

        const auto header = header_of(d_mode);
        const size_t first = out.size() + header.size();
        out.insert(out.end(), header.begin(), header.end());
        out.resize(out.size() + layout.symbols() - header.size(), pilot);
        const constellation points = points_of(d_mode);
        for (size_t i = 0; i < labels.size(); ++i)
            out[first + layout.place_of(i)] = points[labels[i]];
        for (size_t i = first; i < out.size(); ++i)
            out[i] *= d_scrambler[i - first];
    }

    uint8_t d_stream_type;
    double d_carrier;
    double d_cycles = 0;
    sample_vector d_scrambler;
    pulse_shaper d_shaper;
    mode d_mode;
    std::unique_ptr<encoder> d_encoder;
    byte_string d_waiting;
    uint8_t d_last_crc = 0;
};

transmitter::transmitter(const signal& link, const mode& first, double roll_off)
    : d_stages(std::make_unique<stages>(link, first, roll_off))
{
}

transmitter::~transmitter() = default;

void transmitter::set_mode(const mode& next)
{
    d_stages->set_mode(next);
}

sample_vector transmitter::transmit(const byte_string& packets)
{
    enqueue(packets);
    return dequeue(SIZE_MAX);
}

sample_vector transmitter::flush()
{
    enqueue_end();
    return dequeue(SIZE_MAX);
}

size_t transmitter::enqueue(const byte_string& packets)
{
    return d_stages->enqueue(packets, false);
}

size_t transmitter::enqueue_end()
{
    return d_stages->enqueue({}, true);
}

sample_vector transmitter::dequeue(size_t samples)
{
    return d_stages->dequeue(samples);
}

} // namespace gr::softfec::dvbs2
