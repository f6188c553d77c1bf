// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/dsss/modulator.h"

#include "dsp/resampler.h"

namespace gr::softfec::wlan::dsss {
namespace {

/// The standard leaves the pulse open. This one stays within 20 MHz.
constexpr double roll_off = 0.5;
constexpr size_t pulse_reach = 4;

class chip_writer
{
public:
    explicit chip_writer(unsigned seed) : d_scrambler{seed} {}

    /// `bit_at` gives the plain bits by their number.
    template <class Source>
    void add_field(int mcs, size_t count, const Source& bit_at)
    {
        for (size_t number = 0; number < count / symbol_bits[mcs]; ++number) {
            unsigned bits = 0;
            for (size_t i = 0; i < symbol_bits[mcs]; ++i)
                bits |= d_scrambler.scramble(bit_at(number * symbol_bits[mcs] + i) & 1) << i;
            const symbol_phases phases = phases_of(mcs, bits, number, d_phase);
            d_phase = phases.common;
            chips.resize(chips.size() + symbol_chips(mcs));
            spread(mcs, phases, &chips[chips.size() - symbol_chips(mcs)]);
        }
    }

    sample_vector chips;

private:
    scrambler d_scrambler;
    unsigned d_phase = 0;
};

} // namespace

sample_vector modulate(const byte_string& psdu, const packet_mode& mode)
{
    const preamble& start = preamble_of(mode);
    const uint64_t fields = header{mode.mcs, psdu.size()}.pack();
    chip_writer writer(start.scrambler_seed);
    writer.add_field(0, start.sync_bits, [&](size_t /*bit*/) { return start.sync_bit; });
    writer.add_field(0, delimiter_bits, [&](size_t bit) { return start.delimiter >> bit; });
    writer.add_field(start.header_mcs, header_bits, [&](size_t bit) { return fields >> bit; });
    writer.add_field(mode.mcs, 8 * psdu.size(),
                     [&](size_t bit) { return psdu[bit / 8] >> bit % 8; });
    writer.chips.resize(writer.chips.size() + pulse_reach);

    static const auto pulse = interpolating_filter::root_raised_cosine(roll_off, 1, pulse_reach,
                                                                       instruction_set::automatic);
    return resampler(1 / samples_per_chip, pulse).convert(writer.chips);
}

} // namespace gr::softfec::wlan::dsss
