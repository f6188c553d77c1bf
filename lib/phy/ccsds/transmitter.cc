// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ccsds/format.h"

#include "base/arithmetic.h"
#include "base/bit_packing.h"
#include "dsp/pulse_shaper.h"

namespace gr::softfec::ccsds {

class transmitter::stages
{
public:
    explicit stages(const settings& link)
        : form(link), d_scheme(link.scheme),
          d_samples_per_symbol(
              d_scheme == modulation::none
                  ? 2
                  : checked_samples_per_symbol(link.sample_rate, link.symbol_rate, 2)),
          d_carrier(link.offset.value_or(0) / link.sample_rate),
          d_block(form.block ? make_encoder(*form.block) : nullptr),
          d_randomiser(form.randomiser(form.coded_bits())),
          d_line(form.inner ? &*form.inner : nullptr, form.differential),
          d_shaper(d_samples_per_symbol, d_scheme == modulation::fsk ? 1 : 0.35,
                   d_scheme == modulation::oqpsk ? 2 : 1)
    {
    }

    size_t enqueue(const std::vector<uint8_t>& frames)
    {
        if (frames.size() % form.frame_bytes != 0)
            reject(frames.size(), " bytes are no whole frames of ", form.frame_bytes);
        bit_string message(8 * form.frame_bytes);
        for (size_t first = 0; first < frames.size(); first += form.frame_bytes) {
            unpack_message(&frames[first], form.frame_bytes, message.data());
            if (form.marker_in_frame &&
                !std::equal(form.marker.begin(), form.marker.end(), message.begin()))
                reject("a frame does not start with its marker");
        }
        for (size_t first = 0; first < frames.size(); first += form.frame_bytes) {
            unpack_message(&frames[first], form.frame_bytes, message.data());
            bit_string word = message;
            word.resize(form.coded_bits());
            if (d_block)
                d_block->encode(message.data(), 1, word.data());
            for (size_t i = 0; i < form.first_coded(); ++i)
                d_line.push(form.marker[i], d_bits);
            for (size_t i = 0; i < word.size(); ++i)
                d_line.push(word[i] ^ d_randomiser[i], d_bits);
        }
        shape_bits();
        return frames.size() / form.frame_bytes;
    }

    void enqueue_end()
    {
        // A few more bits give the last ones their full protection.
        constexpr size_t tail = 16;
        for (size_t i = 0; i < tail && form.inner; ++i)
            d_line.push(0, d_bits);
        d_bits.resize(is_quadrature() ? round_up(d_bits.size(), 2) : d_bits.size());
        shape_bits();
        if (d_scheme != modulation::none)
            d_shaper.end();
    }

    sample_vector dequeue(size_t samples)
    {
        return d_scheme == modulation::none ? take_symbols() : on_carrier(d_shaper.take(samples));
    }

    const format form;

private:
    bool is_quadrature() const
    {
        return d_scheme == modulation::qpsk || d_scheme == modulation::oqpsk;
    }

    sample_vector take_symbols()
    {
        const size_t width = is_quadrature() ? 2 : 1;
        const auto level = [&](size_t i) {
            return (2.0F * d_bits[i] - 1) / std::sqrt(1.0F * width);
        };
        sample_vector values;
        size_t i = 0;
        for (; i + width <= d_bits.size(); i += width)
            if (d_scheme == modulation::oqpsk)
                values.insert(values.end(), {{level(i), 0}, {0, level(i + 1)}});
            else
                values.emplace_back(level(i), width == 2 ? level(i + 1) : 0);
        d_bits.erase(d_bits.begin(), d_bits.begin() + i);
        return values;
    }

    void shape_bits()
    {
        if (d_scheme != modulation::none)
            d_shaper.add(take_symbols());
    }

    sample_vector on_carrier(sample_vector out)
    {
        const bool is_fsk = d_scheme == modulation::fsk;
        for (size_t i = 0; i < out.size() && (is_fsk || d_carrier != 0); ++i) {
            // FSK turns by a quarter of a cycle in a symbol.
            d_cycles += d_carrier + (is_fsk ? out[i].real() / d_samples_per_symbol / 4 : 0);
            d_cycles -= std::floor(d_cycles);
            out[i] =
                (is_fsk ? 1 : out[i]) * std::polar(1.0F, static_cast<float>(2 * pi * d_cycles));
        }
        return out;
    }

    modulation d_scheme;
    double d_samples_per_symbol;
    double d_carrier;
    double d_cycles = 0;
    std::unique_ptr<encoder> d_block;
    bit_string d_randomiser;
    inner_encoder d_line;
    bit_string d_bits;
    pulse_shaper d_shaper;
};

transmitter::transmitter(const settings& link) : d_stages(std::make_unique<stages>(link)) {}
transmitter::~transmitter() = default;

size_t transmitter::frame_bytes() const
{
    return d_stages->form.frame_bytes;
}

bool transmitter::needs_crc() const
{
    return !d_stages->form.block;
}

sample_vector transmitter::transmit(const std::vector<uint8_t>& frames)
{
    enqueue(frames);
    return dequeue(SIZE_MAX);
}

sample_vector transmitter::flush()
{
    enqueue_end();
    return dequeue(SIZE_MAX);
}

size_t transmitter::enqueue(const std::vector<uint8_t>& frames)
{
    return d_stages->enqueue(frames);
}

size_t transmitter::enqueue_end()
{
    d_stages->enqueue_end();
    return 0;
}

sample_vector transmitter::dequeue(size_t samples)
{
    return d_stages->dequeue(samples);
}

} // namespace gr::softfec::ccsds
