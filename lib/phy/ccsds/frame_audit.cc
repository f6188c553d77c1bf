// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ccsds/frame_audit.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace gr::softfec::ccsds {
namespace {

// Guard: test_ccsds_trust.py.

/// Derived: in standard deviations; random symbols reach it once in 30000 times.
constexpr float clear_score = 4;
/// Tuned: a short marker cannot score so much, and needs this share of its best.
constexpr float clear_share = 0.8F;
// Derived: random symbols reach t nats with a probability of at most exp(-t), so 1e-3 and 1e-13.
constexpr float heard_evidence = 7;
constexpr float certain_evidence = 30;
/// Tuned: a larger shift leaves enough wrong bytes at the word's edge to show there.
constexpr int64_t small_shift_bits = 32;
/// Tuned: shortened by 16 bytes or more, the shifted randomiser is too far from a codeword.
constexpr size_t nearly_whole_code = 240;
/// Derived: Reed-Solomon mends no more than 16 bytes of 255.
constexpr float most_unheard_share = 1.0F / 16;

bit_string symbols_of(const bit_string& bits, const std::optional<conv::general_code>& code,
                      bool differential)
{
    bit_string symbols;
    inner_encoder inner(code ? &*code : nullptr, differential);
    for (const uint8_t bit : bits)
        inner.push(bit, symbols);
    return symbols;
}

bit_string added(bit_string bits, const bit_string& others)
{
    std::transform(bits.begin(), bits.end(), others.begin(), bits.begin(), std::bit_xor<>());
    return bits;
}

} // namespace

frame_audit::frame_audit(const format& form, const symbol_buffer& symbols)
    : d_form(form), d_symbols(symbols), d_plain(form.plain_inner()),
      d_outputs(d_plain ? d_plain->sizes.outputs : 1),
      d_randomiser(form.randomiser(form.coded_bits() + 8)),
      d_marker_symbols(symbols_of(form.marker, d_plain, form.differential)),
      d_may_be_inverted(!form.differential && !form.marker.empty() &&
                        (!form.outer || form.outer->n >= nearly_whole_code))
{
}

int64_t frame_audit::reach(const reading& way) const
{
    return static_cast<int64_t>(way.symbols_in(d_form.marker.size() + 2 * small_shift_bits));
}

/// What lies outside the buffer reads as erased.
void frame_audit::read(const candidate& start, int64_t first_bit, size_t bits)
{
    const auto cycle = static_cast<int64_t>(start.way->cycle_bits());
    const int64_t skipped = (first_bit % cycle + cycle) % cycle;
    const int64_t position =
        start.position +
        (first_bit - skipped) / cycle * static_cast<int64_t>(start.way->symbols_in(cycle));
    const auto count = static_cast<int64_t>(start.way->symbols_in(skipped + bits + cycle));
    d_read.assign((skipped + bits) * d_outputs, 0);
    if (position > d_symbols.first() && position + count < d_symbols.end())
        restore(d_symbols.at(position), start, skipped + bits, d_read.data());
    d_read.erase(d_read.begin(), d_read.begin() + skipped * static_cast<int64_t>(d_outputs));
}

/// One for a marker that is just clear, and minus one if it is inverted too.
float frame_audit::marker_score(const candidate& start, int64_t first_bit)
{
    if (d_form.marker.empty())
        return 0;
    read(start, first_bit, d_form.marker.size());
    float sum = 0;
    float energy = 1e-30F;
    // The first symbols depend on the frame before.
    for (size_t i = d_plain ? d_plain->memory * d_outputs : 0; i < d_read.size(); ++i) {
        sum += d_marker_symbols[i] != 0 ? d_read[i] : -d_read[i];
        energy += d_read[i] * d_read[i];
    }
    const float perfect = std::sqrt(static_cast<float>(start.way->marks.size()));
    const float score = sum / std::sqrt(energy) / std::min(clear_score, clear_share * perfect);
    return d_form.differential ? std::abs(score) : score;
}

bool frame_audit::has_marker(const candidate& start, int64_t frames)
{
    return marker_score(start, frames * static_cast<int64_t>(d_form.period())) >= 1;
}

/// The bytes are counted so that the word starts with a whole one.
frame_audit::hearing frame_audit::hear(const candidate& start, const bit_string& word,
                                       const bit_string& after)
{
    bit_string bits(d_form.marker.begin(), d_form.marker.begin() + d_form.first_coded());
    const bit_string sent = added(word, d_randomiser);
    bits.insert(bits.end(), sent.begin(), sent.end());
    bits.insert(bits.end(), after.begin(), after.end());
    const bit_string expected = symbols_of(bits, d_plain, d_form.differential);

    const size_t left_out = d_form.first_coded() % 8;
    read(start, static_cast<int64_t>(left_out), bits.size() - left_out);
    const std::string pattern = start.way->code ? start.way->code->sizes.pattern : "1";
    bit_string is_sent(d_read.size());
    for (size_t i = 0; i < d_read.size(); ++i) {
        const size_t place = left_out * d_outputs + i;
        const size_t on_air = start.way->swaps_generators ? place ^ 1 : place;
        is_sent[i] = pattern[(start.way->phase * d_outputs + on_air) % pattern.size()] == '1';
        d_read[i] *= expected[place] != 0 ? 1 : -1;
    }
    const auto first = static_cast<int64_t>(d_form.first_coded() / 8);
    const int64_t end = first + static_cast<int64_t>(word.size() / 8);
    return {{d_read, is_sent, 8 * d_outputs, {first, end}},
            first,
            end,
            static_cast<int64_t>((bits.size() - left_out) / 8)};
}

bool frame_audit::is_heard(const hearing& heard, word_evidence::stretch part) const
{
    return heard.evidence.best_beginning(part, false).nats >= heard_evidence ||
           (d_form.differential &&
            heard.evidence.best_beginning(part, true).nats >= heard_evidence);
}

bool frame_audit::begins_as_expected(const hearing& heard, word_evidence::stretch part) const
{
    return heard.evidence.begins_as_expected(part, false) ||
           (d_form.differential && heard.evidence.begins_as_expected(part, true));
}

/// Silence and a bare carrier decode as one byte over and over. A frame of that kind is true if it
/// was heard, and if it stops where it should.
bool frame_audit::is_true_constant(const candidate& start, const bit_string& word, bool has_end)
{
    const bit_string sent = added(word, d_randomiser);
    const bool is_sent_so = std::equal(sent.begin() + 8, sent.end(), sent.begin());
    if (is_sent_so && d_form.randomiser_period != 0)
        return false;
    bit_string more(small_shift_bits);
    for (size_t i = 0; i < more.size(); ++i)
        more[i] = sent[sent.size() - 8 + i % 8];
    const hearing heard = hear(start, word, more);
    const bool goes_on = is_sent_so && !has_end && !d_form.marker.empty() &&
                         begins_as_expected(heard, {heard.end, heard.marker_end});
    return !goes_on && heard.evidence.unheard_share({heard.first, heard.end}) <= most_unheard_share;
}

/// A word that ends in a zero is also a word of the code that is one byte shorter. If the frame
/// before did the same, the zero is a filler between frames.
bool frame_audit::is_cut_short(const candidate& start, const bit_string& word)
{
    const size_t longer = d_form.period() + 8;
    if (!d_form.outer || d_form.outer->n == 255 || d_form.outer->depth > 1 ||
        marker_score(start, static_cast<int64_t>(longer)) < 1)
        return false;
    const hearing heard = hear(start, word, {d_randomiser.end() - 8, d_randomiser.end()});
    if (!begins_as_expected(heard, {heard.end, heard.marker_end}))
        return false;
    const int64_t next = start.position + static_cast<int64_t>(start.way->symbols_in(longer));
    return std::exchange(d_after_cut_word, next) != start.position;
}

/// Reed-Solomon shifts by bytes, and a later marker may simply follow a gap. A quasi-cyclic code
/// shifts by bits.
bool frame_audit::has_shifted_marker(const candidate& start)
{
    const auto period = static_cast<int64_t>(d_form.period());
    for (int64_t shift = -small_shift_bits; shift < (d_form.outer ? 0 : 8);
         shift += d_form.outer ? 8 : 1)
        if (shift != 0 && std::abs(marker_score(start, period + shift)) >= 1)
            return true;
    return false;
}

/// A shortened word with zeros after it is also a word of a longer code.
bool frame_audit::may_be_shifted(const bit_string& word) const
{
    if (!d_form.outer)
        return d_form.randomiser_period == 0;
    return d_form.randomiser_period == 0 || d_form.outer->n >= nearly_whole_code ||
           std::none_of(word.end() - 8, word.end(), [](uint8_t bit) { return bit != 0; });
}

frame_audit::verdict frame_audit::judge_edges(const candidate& start, const bit_string& word,
                                              bool has_end)
{
    const hearing heard = hear(start, word, d_form.marker);
    const word_evidence& evidence = heard.evidence;
    const int64_t middle = (heard.first + heard.end) / 2;
    const word_evidence::stretch tail{heard.end - 1, middle};
    const bool has_head = begins_as_expected(heard, {heard.first, middle});
    const bool is_shiftable = may_be_shifted(word);

    if (!has_end && !is_heard(heard, {heard.end, heard.marker_end})) {
        if (d_may_be_inverted && marker_score(start, static_cast<int64_t>(d_form.period())) <= -1) {
            // The carrier has slipped. The word is true if that shows in its tail, and only there.
            // An LDPC word may hide a slip between two circulants.
            const word_evidence::run turned = evidence.best_beginning(tail, true);
            return d_form.outer && has_head && turned.nats >= heard_evidence &&
                           evidence.best_inverted_run({heard.first, heard.end - turned.bytes}) <
                               heard_evidence + turned.nats / 4
                       ? verdict::sound
                       : verdict::false_word;
        }
        if (is_shiftable && has_shifted_marker(start))
            return verdict::false_word;
    }
    if (is_shiftable && !(has_head && begins_as_expected(heard, tail)))
        return verdict::doubtful;
    if (!d_may_be_inverted)
        return verdict::sound;
    // The sign is known from the next marker, or from an unbroken signal since this one.
    const bool has_sign =
        has_end || (evidence.begins_as_expected({heard.first - 1, heard.first / 2 - 1}, false) &&
                    evidence.begins_as_expected({heard.first, middle}, false));
    return has_sign && evidence.best_inverted_run({heard.first, heard.end}) < certain_evidence
               ? verdict::sound
               : verdict::doubtful;
}

frame_audit::verdict frame_audit::judge(const candidate& start, codeblock_decoder& decoder)
{
    // A CRC has no such twins, and a marker in the frame has been checked with it.
    if (!d_form.block || d_form.marker_in_frame)
        return verdict::sound;
    const bool has_start = has_marker(start, 0) || has_marker(start, -1);
    const bool has_end = has_marker(start, 1);
    const bool is_constant = decoder.is_constant();
    if (has_start && has_end && !is_constant)
        return verdict::sound;

    const bit_string word = decoder.codeword();
    if ((is_constant && !is_true_constant(start, word, has_end)) ||
        (!has_end && is_cut_short(start, word)))
        return verdict::false_word;
    const verdict result =
        has_start && has_end ? verdict::sound : judge_edges(start, word, has_end);
    return result == verdict::doubtful && !has_start ? verdict::false_word : result;
}

} // namespace gr::softfec::ccsds
