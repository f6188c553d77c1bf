// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ccsds/codeblock_decoder.h"

#include "base/bit_packing.h"
#include "codes/family.h"

#include <functional>

// Iterative decoding of the concatenated code. Viterbi and errors-only Reed-Solomon come first.
// Where they fail, max-log BCJR tells which bytes to erase, and which error events to try. Each
// codeword that decodes pins its bytes in the next pass (state pinning), which helps the codewords
// that are interleaved with it. An LDPC or turbo code is simply decoded.
//
// Guards: test_it_gains_0_3_decibels_on_viterbi_and_reed_solomon and
// test_block_codes_with_their_own_markers.

namespace gr::softfec::ccsds {

namespace {

// Tuned: the budget of the search over error events. A try takes a few microseconds.
constexpr double tries_a_second = 5e4;
constexpr size_t most_saved_tries = 100000;

} // namespace

codeblock_decoder::codeblock_decoder(const format& form, double symbol_rate)
    : d_form(form), d_inner(form, form.period()), d_soft_bits(form.coded_bits()),
      d_bits(form.coded_bits()),
      d_tries_a_frame(
          static_cast<size_t>(2.0 * form.period() * std::min(tries_a_second / symbol_rate, 1.0))),
      d_tries_left(most_saved_tries), d_bytes(form.coded_bits() / 8)
{
    for (const uint8_t bit : form.randomiser(form.coded_bits()))
        d_signs.push_back(1.0F - 2.0F * bit);
    if (form.outer) {
        d_outer.emplace(*form.outer, instruction_set::automatic);
        // With less parity, so many tries would find false words.
        if (form.outer->parity() >= 32)
            d_event_search.emplace(*form.outer);
    } else if (form.block) {
        // Frames are few and precious.
        const std::string& coding = form.block->family().coding;
        d_block = make_decoder(*form.block, coding == "ldpc"    ? "max_iterations=100"
                                            : coding == "turbo" ? "max_iterations=25"
                                                                : "");
    }
}

void codeblock_decoder::derandomise(const std::vector<float>& soft_bits)
{
    std::transform(d_signs.begin(), d_signs.end(), soft_bits.begin() + d_form.first_coded(),
                   d_soft_bits.begin(), std::multiplies<>());
}

std::optional<frame> codeblock_decoder::decode(const float* symbols, const candidate& start,
                                               bool is_likely)
{
    derandomise(d_inner.decode(symbols, start));
    std::transform(d_soft_bits.begin(), d_soft_bits.end(), d_bits.begin(),
                   [](float soft_bit) { return soft_bit > 0; });
    frame result{std::vector<uint8_t>(d_form.frame_bytes)};
    decode_status status{0, is_likely};
    if (d_outer) {
        status.checks_hold = decode_outer_code(is_likely, result);
    } else {
        if (d_block)
            d_block->decode(d_soft_bits.data(), 1, {d_bits.data(), &status});
        pack_message(d_bits.data(), 8 * result.data.size(), result.data.data());
        d_bytes = result.data;
    }
    if (!status.checks_hold || (!d_form.block && !crc_holds(result.data)))
        return std::nullopt;
    if (d_form.marker_in_frame) {
        unpack_message(result.data.data(), result.data.size(), d_bits.data());
        if (!std::equal(d_form.marker.begin(), d_form.marker.end(), d_bits.begin()))
            return std::nullopt;
    }
    return result;
}

size_t codeblock_decoder::decode_codewords(effort method)
{
    const size_t depth = d_is_decoded.size();
    size_t count = 0;
    for (size_t lane = 0; lane < depth; ++lane) {
        algebraic::reed_solomon::word word;
        const float* soft_bits = &d_soft_bits[8 * lane];
        if (d_is_decoded[lane] ||
            !(method == effort::events
                  ? d_event_search && count == 0 &&
                        d_event_search->decode(soft_bits, d_tries_left, word)
                  : d_outer->decode(soft_bits, method == effort::erasures, word)))
            continue;
        for (size_t place = 0; place < d_form.outer->n; ++place)
            d_bytes[place * depth + lane] = word[place];
        d_is_decoded[lane] = true;
        ++count;
    }
    return count;
}

bool codeblock_decoder::decode_outer_code(bool is_likely, frame& result)
{
    const size_t depth = d_form.outer->depth;
    d_is_decoded.assign(depth, false);
    size_t decoded = decode_codewords(d_form.inner ? effort::errors : effort::erasures);
    d_tries_left = std::min(d_tries_left + d_tries_a_frame, most_saved_tries);
    for (size_t gained = 1; decoded < depth && gained > 0 && is_likely && d_inner.can_refine();) {
        std::vector<int8_t> known(d_form.period());
        for (size_t i = 0; i < d_form.marker.size(); ++i)
            known[i] = static_cast<int8_t>(2 * d_form.marker[i] - 1);
        for (size_t i = 0; i < d_signs.size(); ++i)
            if (d_is_decoded[i / 8 % depth])
                known[d_form.first_coded() + i] =
                    ((d_bytes[i / 8] >> (7 - i % 8) & 1) != 0) == (d_signs[i] > 0) ? 1 : -1;
        derandomise(d_inner.refine(known));
        gained = decode_codewords(effort::erasures);
        gained += gained == 0 ? decode_codewords(effort::events) : 0;
        decoded += gained;
    }
    if (decoded < depth)
        return false;
    std::copy_n(d_bytes.begin(), result.data.size(), result.data.begin());
    pack_message(d_bits.data(), d_bits.size(), d_bits.data());
    for (size_t i = 0; i < d_bytes.size(); ++i)
        result.corrected_bytes += d_bits[i] != d_bytes[i] ? 1 : 0;
    return true;
}

bit_string codeblock_decoder::codeword()
{
    bit_string bits(8 * d_bytes.size());
    unpack_message(d_bytes.data(), d_bytes.size(), bits.data());
    if (!d_block || !d_form.block)
        return bits;
    if (!d_block_encoder)
        d_block_encoder = make_encoder(*d_form.block);
    bit_string word(d_form.coded_bits());
    d_block_encoder->encode(bits.data(), 1, word.data());
    return word;
}

bool codeblock_decoder::is_constant() const
{
    const auto sent = [&](size_t i) {
        return ((d_bytes[i / 8] >> (7 - i % 8) & 1) != 0) == (d_signs[i] > 0);
    };
    size_t bit = 8;
    while (bit < 8 * d_bytes.size() && sent(bit) == sent(bit % 8))
        ++bit;
    return bit == 8 * d_bytes.size() ||
           std::equal(d_bytes.begin() + 1, d_bytes.end(), d_bytes.begin());
}

} // namespace gr::softfec::ccsds
