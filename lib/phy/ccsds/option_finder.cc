// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ccsds/option_finder.h"

#include "base/bit_packing.h"

#include <cmath>
#include <numeric>

namespace gr::softfec::ccsds {
namespace {

constexpr size_t most_depth = 8;
constexpr size_t most_bits = 8 * 255 * most_depth;
constexpr int64_t slice = 4096;

/// The bytes that the whole code corrects in the first codeword of such a frame; or many.
size_t corrections(algebraic::reed_solomon& whole, const std::vector<uint8_t>& bytes, size_t n,
                   size_t depth)
{
    algebraic::reed_solomon::word received{};
    for (size_t place = 0; place < n; ++place)
        received[255 - n + place] = bytes[place * depth];
    auto word = received;
    whole.receive(word);
    if (!whole.correct(nullptr, 0, word) ||
        !std::equal(word.begin(), word.begin() + (255 - n), received.begin()))
        return SIZE_MAX;
    return std::inner_product(word.begin(), word.end(), received.begin(), size_t{0}, std::plus<>(),
                              std::not_equal_to<>());
}

} // namespace

option_finder::option_finder(const format& form, modulation scheme, counter_map& counters)
    : d_counters(counters)
{
    d_precodings.reserve(2);
    for (const bool differential : {form.differential, !form.differential}) {
        format tried = form;
        tried.differential = differential;
        d_precodings.push_back({tried, {tried, scheme}, {tried, tried.first_coded() + most_bits}});
    }
    d_reach =
        static_cast<int64_t>(d_precodings[0].markers.readings()[0].symbols_in(most_bits + 1024));
    if (form.marker.empty())
        d_tries_left = 0;
}

void option_finder::push(const float* symbols, size_t count)
{
    d_symbols.append(symbols, count);
    for (; d_next + slice + d_reach <= d_symbols.end() && !is_finished(); d_next += slice)
        for (precoding& way : d_precodings) {
            const auto marks = static_cast<float>(way.markers.readings()[0].marks.size());
            std::vector<candidate> found;
            way.markers.find(d_symbols.at(d_next), d_next, slice,
                             std::min(0.93F * std::sqrt(marks), 5.7F), found);
            for (const candidate& start : found)
                if (!is_finished())
                    examine(way, start);
        }
    d_symbols.forget_before(d_next - symbol_buffer::lead);
}

void option_finder::finish()
{
    d_symbols.pad(slice + d_reach);
    push(nullptr, 0);
}

void option_finder::examine(precoding& way, const candidate& start)
{
    --d_tries_left;
    if (&way != d_precodings.data())
        ++d_counters["other_precoding"];
    const float* soft_bits =
        &way.line.decode(d_symbols.at(start.position), start)[way.form.first_coded()];
    bit_string bytes = way.form.randomiser(most_bits);
    for (size_t i = 0; i < most_bits; ++i)
        bytes[i] ^= soft_bits[i] > 0 ? 1 : 0;
    pack_message(bytes.data(), most_bits, bytes.data());

    // The code with less parity holds the other's words too, and takes noise for one more easily.
    size_t least = SIZE_MAX;
    for (const size_t parity : {32, 16})
        for (const bool dual_basis : {true, false}) {
            algebraic::reed_solomon whole(
                {255, 255 - parity, 0x187, 128 - parity / 2, 11, dual_basis, 1},
                instruction_set::automatic);
            const size_t most = parity == 32 ? 16 : least == SIZE_MAX ? 5 : 0;
            for (size_t depth = 1; depth <= most_depth && most > 0; ++depth)
                for (size_t n = 255; n > parity + 8; --n)
                    if (const size_t count = corrections(whole, bytes, n, depth);
                        count <= most && count < least) {
                        least = count;
                        d_counters["fitting_frame_bytes"] = (n - parity) * depth;
                        d_counters["fitting_parity"] = parity;
                        d_counters["fitting_dual_basis"] = dual_basis ? 1 : 0;
                        d_counters["fitting_differential"] = way.form.differential ? 1 : 0;
                        d_tries_left = 0;
                    }
        }
}

} // namespace gr::softfec::ccsds
