// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "codes/family.h"
#include "codes/shared/cyclic_check.h"

#include <gnuradio/softfec/harq.h>

#include <algorithm>
#include <array>

// What the transport blocks of 5G NR and LTE share. A payload and its CRC are cut into code blocks,
// which get a CRC each if there are several. A block's codeword fills a circular buffer, and a
// transmission reads on from the place that its redundancy version gives.

namespace gr::softfec::cellular {

// TS 38.212 5.1, and TS 36.212 5.1.1.
const crc& crc16();
const crc& crc24a();
const crc& crc24b();

constexpr size_t most_payload_bits = size_t{1} << 21;
constexpr size_t most_sent_bits = size_t{1} << 24;

/// A circular buffer, counted without the places that are never sent.
struct circular_buffer {
    size_t size;
    std::array<size_t, 4> starts; ///< by redundancy version

    /// Calls `copy(item, place, count)` for each unbroken run of `total` items.
    template <class Copy>
    void in_runs(size_t rv, size_t total, const Copy& copy) const
    {
        for (size_t item = 0, place = starts[rv] % size; item < total; place = 0) {
            const size_t count = std::min(total - item, size - place);
            copy(item, place, count);
            item += count;
        }
    }
};

/// Consecutive code blocks of one kind.
struct block_group {
    size_t count;
    size_t bits; ///< of each, with its CRC and without filler
    circular_buffer buffer;

    // For a code that sends the first `used` places of the buffer. The decoder may stop at the CRC.
    std::function<std::unique_ptr<encoder>(size_t used)> make_encoder;
    std::function<std::unique_ptr<decoder>(size_t used, const options& settings, const crc& check)>
        make_decoder;
};

struct transport_chain {
    std::string standard;
    size_t payload;
    const crc* payload_check;
    bool interleaves; ///< the bits of each block, over those of a symbol
    std::vector<block_group> groups{};
    std::string own_options{}; ///< for the code's name
    std::vector<code_definition::fact> facts{};
    std::vector<std::string> (*overridden)(const options& settings) = nullptr;
    std::vector<transmission> transmissions{};

    size_t blocks() const;
    const crc& block_check() const { return blocks() == 1 ? *payload_check : crc24b(); }
    /// The bits that the CRC of each block adds.
    size_t block_overhead() const { return blocks() == 1 ? 0 : crc24b().size(); }

    /// Where a block starts in a transmission; block `blocks()` is its end.
    size_t first_sent(const transmission& sent, size_t block) const;
    /// How far the code's transmissions reach into the buffer of each group.
    std::vector<size_t> places_used() const;

    void check(const transmission& sent) const;
};

/// NR's bit interleaver writes `ways` rows and reads their columns.
void interleave(const uint8_t* rows, size_t count, size_t ways, uint8_t* out);
void deinterleave(const float* in, size_t count, size_t ways, float* rows);

/// The options tbs, n, qm, layers and rv.
std::vector<code_family::option> transport_options();
size_t payload_of(const std::string& standard, const options& given);
std::vector<transmission> transmissions_of(const std::string& standard, const options& given);

code_family::definition definition_of(const transport_chain& chain);

std::unique_ptr<encoder> make_encoder(const code_definition& code, const transport_chain& chain);
std::unique_ptr<decoder> make_decoder(const code_definition& code, const transport_chain& chain,
                                      const options& settings);

} // namespace gr::softfec::cellular
