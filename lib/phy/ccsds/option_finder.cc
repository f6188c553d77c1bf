// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ccsds/option_finder.h"

#include "base/bit_packing.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

namespace gr::softfec::ccsds {
namespace {

constexpr size_t most_depth = 8;
constexpr size_t most_bits = 8 * 255 * most_depth;
constexpr int64_t slice = 4096;
constexpr size_t most_trials = 3; // of the guesses at one marker

constexpr size_t no_word = SIZE_MAX;
constexpr size_t constant_word = SIZE_MAX - 1;

/// The bytes that the whole code corrects in the first codeword of such a frame.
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
        return no_word;
    if (std::equal(word.begin() + (256 - n), word.begin() + 255, word.begin() + (255 - n)))
        return constant_word;
    return std::inner_product(word.begin(), word.end(), received.begin(), size_t{0}, std::plus<>(),
                              std::not_equal_to<>());
}

} // namespace

option_finder::option_finder(const settings& link, const format& form) : d_link(link)
{
    d_precodings.reserve(2);
    for (const bool differential : {form.differential, !form.differential}) {
        format tried = form;
        tried.differential = differential;
        d_precodings.push_back(
            {tried, {tried, link.scheme}, {tried, tried.first_coded() + most_bits}});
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

/// The best come first, and among equals those with the given randomiser.
std::vector<option_finder::guess> option_finder::guesses(const format& form, const float* soft_bits,
                                                         size_t parity) const
{
    // The code with less parity takes noise for a word more easily.
    const size_t most_corrections = parity == 32 ? 16 : 5;
    std::array<size_t, 3> randomisers{255, 0, 131071};
    std::stable_partition(randomisers.begin(), randomisers.end(),
                          [&](size_t period) { return period == d_link.randomiser; });
    std::vector<guess> found;
    std::set<std::pair<size_t, size_t>> idle; // by length and depth
    format tried = form;
    for (const size_t randomiser : randomisers) {
        tried.randomiser_period = randomiser;
        bit_string bytes = tried.randomiser(most_bits);
        for (size_t i = 0; i < most_bits; ++i)
            bytes[i] ^= soft_bits[i] > 0 ? 1 : 0;
        pack_message(bytes.data(), most_bits, bytes.data());
        for (const bool dual_basis : {true, false}) {
            algebraic::reed_solomon whole(
                {255, 255 - parity, 0x187, 128 - parity / 2, 11, dual_basis, 1},
                instruction_set::automatic);
            algebraic::reed_solomon_code code = whole.code();
            for (code.depth = 1; code.depth <= most_depth; ++code.depth)
                for (code.n = 255; code.n > parity + 8; --code.n) {
                    code.k = code.n - parity;
                    const size_t count = corrections(whole, bytes, code.n, code.depth);
                    if (count == constant_word)
                        idle.emplace(code.n, code.depth);
                    if (count <= most_corrections)
                        found.push_back({code, randomiser, count});
                }
        }
    }
    // One byte over and over fits any code, with any randomiser, and so tells nothing.
    const auto is_idle = [&](const guess& one) { return idle.count({one.code.n, one.code.depth}); };
    found.erase(std::remove_if(found.begin(), found.end(), is_idle), found.end());
    std::stable_sort(found.begin(), found.end(),
                     [](const guess& a, const guess& b) { return a.corrections < b.corrections; });
    found.resize(std::min(found.size(), most_trials));
    return found;
}

settings option_finder::settings_for(const guess& guessed, bool differential) const
{
    const algebraic::reed_solomon_code& code = guessed.code;
    settings link = d_link;
    if (!d_precodings[0].form.inner) {
        link.code = "none";
        link.code_object.reset();
    }
    link.frame_bytes = code.k * code.depth;
    const size_t whole_k = 255 - code.parity();
    std::string more = code.dual_basis ? "" : ",basis=conventional";
    if (link.frame_bytes <= whole_k * (code.depth - 1)) // or the depth follows from the length
        more += ",interleave=" + std::to_string(code.depth);
    link.outer = "rs-255-" + std::to_string(whole_k) + (more.empty() ? "" : ":" + more.substr(1));
    link.outer_object.reset();
    link.differential = differential;
    link.randomiser = guessed.randomiser;
    return link;
}

options option_finder::changes_in(const settings& link) const
{
    options changes;
    changes.set("outer", link.outer).set("frame_bytes", std::to_string(link.frame_bytes));
    if (link.code != d_link.code)
        changes.set("code", link.code);
    if (link.differential != d_link.differential)
        changes.set("differential", link.differential ? "true" : "false");
    if (link.randomiser != d_link.randomiser)
        changes.set("randomiser", std::to_string(link.randomiser));
    return changes;
}

bool option_finder::gives_frame(const settings& link, int64_t position) const
{
    if (link.marker_in_frame && 8 * link.frame_bytes < d_precodings[0].form.marker.size())
        return false;

    const format form(link);
    counter_map counters;
    deframer trial(form, link, counters);
    std::vector<frame> frames;
    trial.push(d_symbols.at(position - 2), d_reach, frames);
    trial.finish(frames);
    return !frames.empty();
}

void option_finder::examine(precoding& way, const candidate& start)
{
    --d_tries_left;
    if (&way != d_precodings.data())
        ++d_other_markers;
    const float* soft_bits =
        &way.line.decode(d_symbols.at(start.position), start)[way.form.first_coded()];
    // The code with less parity holds the other's words too, so it comes last.
    for (const size_t parity : {32, 16})
        for (const guess& guessed : guesses(way.form, soft_bits, parity))
            if (const settings link = settings_for(guessed, way.form.differential);
                gives_frame(link, start.position)) {
                d_fitting = changes_in(link);
                d_tries_left = 0;
                return;
            }
}

} // namespace gr::softfec::ccsds
