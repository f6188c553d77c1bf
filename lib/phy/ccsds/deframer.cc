// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ccsds/deframer.h"

#include <algorithm>
#include <cmath>
#include <iterator>

// A frame synchroniser in which the decoder has the last word. In the search state, every marker
// above a threshold is a candidate, and the best of those that overlap are decoded. After a good
// frame it runs as a flywheel: it tries the expected place first, with a lower threshold. A false
// alarm costs only time, since a frame must pass its code and then frame_audit.
//
// Guards: test_slips_fades_and_gaps_cost_only_their_own_frames,
// test_block_codes_with_their_own_markers and test_ccsds_trust.py.

namespace gr::softfec::ccsds {
namespace {

constexpr int64_t slice = 2048; // positions that are searched at once
/// Tuned: the symbols that a frame may lie from where it is expected.
constexpr int64_t slip = 2;

// Tuned: thresholds for a marker's score. Beside each is how often a normal variable passes it,
// with either sign, which bounds the false alarms at one place in one reading.
constexpr float least_expected_score = 2.5F; // 1e-2
constexpr float least_score = 3.9F;          // 1e-4
constexpr float least_score_of_many = 4.2F;  // 3e-5, with more than `few_readings`
constexpr float likely_score = 5.1F;         // 3e-7; such a marker counts as a frame that was sent
constexpr size_t few_readings = 8;
// Tuned: a short marker cannot score so much, and needs these shares of its best.
constexpr float least_share = 0.8F;
constexpr float likely_share = 0.85F;
/// Tuned: with a block code, a marker so far above the threshold gets the slow passes.
constexpr float slow_pass_margin = 0.4F;

// Tuned: the candidates that are decoded at an expected place, and among rivals elsewhere.
constexpr size_t most_expected_tries = 3;
constexpr size_t most_rivals = 4;

void sort_by_score(std::vector<candidate>& candidates)
{
    std::stable_sort(candidates.begin(), candidates.end(),
                     [](const candidate& a, const candidate& b) {
                         return std::abs(a.score) > std::abs(b.score);
                     });
}

} // namespace

deframer::deframer(const format& form, const settings& link, counter_map& counters)
    : d_form(form), d_counters(counters), d_markers(form, link.scheme),
      d_decoder(form, link.scheme == modulation::none ? 1 : link.symbol_rate),
      d_audit(form, d_symbols)
{
    const reading& usual = d_markers.readings().front();
    d_length = static_cast<int64_t>(usual.symbols_in(form.period()));
    d_margin = std::max<int64_t>(10 * inner_decoder::lookahead, 2 * d_audit.reach(usual));
    // Reed-Solomon is cyclic: it also "corrects" a frame that is read some bytes too early.
    const size_t cyclic_bytes = form.outer ? form.outer->parity() * form.outer->depth : 0;
    d_rivalry = std::min<int64_t>(usual.symbols_in(8 * cyclic_bytes + 64), d_length / 2);
    const float perfect = std::sqrt(static_cast<float>(usual.marks.size()));
    d_least_score =
        std::min(d_markers.readings().size() > few_readings ? least_score_of_many : least_score,
                 least_share * perfect);
    d_likely_score = std::min(likely_share * perfect, likely_score);
    d_next = form.marker.empty() ? 0 : d_taken;
}

void deframer::push(const float* symbols, size_t count, std::vector<frame>& out)
{
    d_symbols.append(symbols, count);
    advance(d_symbols.end(), out);
    d_symbols.forget_before(d_next - 3 * d_length - symbol_buffer::lead);
}

void deframer::finish(std::vector<frame>& out)
{
    d_true_end = d_symbols.end();
    d_symbols.pad(2 * (d_length + slice + d_rivalry) + 4 * d_margin);
    advance(d_symbols.end(), out);
    settle_doubt(out);
}

void deframer::advance(int64_t end, std::vector<frame>& out)
{
    const int64_t frame = d_length + d_margin;
    const auto last_start = [&] {
        return d_form.marker.empty() ? d_next
               : d_expects_frame     ? d_taken
                                     : d_next + slice + d_rivalry;
    };
    while (d_next < d_true_end && last_start() + frame <= end)
        if (d_form.marker.empty())
            step_without_marker(out);
        else if (!std::exchange(d_expects_frame, false) || !follow_last_frame(out)) {
            if (d_next + frame + slice + d_rivalry <= end)
                search(slice, out);
        }
    if (d_doubtful && d_doubtful->start.position + d_length + frame <= end)
        settle_doubt(out);
}

bool deframer::follow_last_frame(std::vector<frame>& out)
{
    auto found = decode_near(d_taken);
    if (found)
        give(std::move(*found), out);
    return found.has_value();
}

/// Beside a good frame, a weak marker is enough.
std::optional<deframer::decoded> deframer::decode_near(int64_t position)
{
    std::vector<candidate> near;
    d_markers.find(d_symbols.at(position - slip), position - slip, 2 * slip + 1,
                   least_expected_score, near);
    sort_by_score(near);
    // Noise can favour two other readings, but the neighbour's place and way are the most likely.
    std::stable_partition(near.begin(), near.end(), [&](const candidate& one) {
        return one.position == position && one.way == d_last_way;
    });
    for (size_t i = 0; i < std::min<size_t>(near.size(), most_expected_tries); ++i) {
        // In a gap between frames, a better marker may follow.
        d_candidates.clear();
        if (std::abs(near[i].score) < d_least_score)
            d_markers.find(d_symbols.at(position), position, d_rivalry, d_likely_score,
                           d_candidates);
        if (!d_candidates.empty())
            break;
        if (auto found = decode(near[i], true))
            return found;
    }
    return std::nullopt;
}

void deframer::search(int64_t count, std::vector<frame>& out)
{
    std::vector<candidate> found;
    d_markers.find(d_symbols.at(d_next), d_next, count + d_rivalry, d_least_score, found);
    const int64_t end = d_next + count;
    for (int64_t from = d_next; from < end;) {
        // The earliest candidate, and its rivals.
        int64_t earliest = end;
        for (const candidate& one : found)
            earliest = one.position >= from ? std::min(earliest, one.position) : earliest;
        if (earliest == end)
            break;
        std::vector<candidate> rivals;
        std::copy_if(found.begin(), found.end(), std::back_inserter(rivals),
                     [&](const candidate& one) {
                         return one.position >= earliest && one.position <= earliest + d_rivalry;
                     });
        sort_by_score(rivals);
        rivals.resize(std::min<size_t>(rivals.size(), most_rivals));
        const float worth_effort = d_form.block ? d_least_score + slow_pass_margin : d_likely_score;
        for (const candidate& one : rivals)
            if (auto good = decode(one, std::abs(one.score) >= worth_effort)) {
                if (const int64_t before = one.position - d_length; before >= d_taken + slip)
                    if (auto missed = decode_near(before))
                        give(std::move(*missed), out);
                return give(std::move(*good), out);
            }
        if (std::abs(rivals[0].score) >= d_likely_score) {
            ++d_counters["preambles"];
            ++d_counters[rivals[0].position + d_length > d_true_end ? "truncated" : "bad_fcs"];
        }
        from = d_next = earliest + d_rivalry + 1;
    }
    d_next = std::max(d_next, end);
}

void deframer::step_without_marker(std::vector<frame>& out)
{
    const bool is_whole = d_next + d_length <= d_true_end;
    for (const reading& way : d_markers.readings())
        for (const float polarity : {1.0F, -1.0F})
            if (auto found = is_whole ? decode({d_next, &way, polarity}, true) : std::nullopt) {
                give(std::move(*found), out);
                d_next = d_taken;
                return;
            }
    ++d_counters["preambles"];
    ++d_counters[is_whole ? "bad_fcs" : "truncated"];
    d_next += d_length;
}

std::optional<deframer::decoded> deframer::decode(const candidate& start, bool is_likely)
{
    auto found = d_decoder.decode(d_symbols.at(start.position), start, is_likely);
    if (!found)
        return std::nullopt;
    const frame_audit::verdict verdict = d_audit.judge(start, d_decoder);
    if (verdict == frame_audit::verdict::false_word)
        return std::nullopt;
    d_last_way = start.way;
    const int64_t first = std::max<int64_t>(start.position, 0);
    found->sample = first;
    found->samples = start.position + start.way->symbols_in(d_form.period()) - first;
    return decoded{std::move(*found), start, verdict == frame_audit::verdict::doubtful};
}

void deframer::give(decoded found, std::vector<frame>& out)
{
    settle_doubt(out);
    d_taken = static_cast<int64_t>(found.content.sample + found.content.samples);
    // Symbols may have been lost within the frame's last bytes, and in a doubtful one anywhere.
    d_next = d_taken - (found.is_doubtful ? d_rivalry : std::min<int64_t>(d_rivalry, 64));
    d_expects_frame = true;
    ++d_counters["preambles"];
    if (found.is_doubtful) {
        d_doubtful = std::move(found);
        return;
    }
    ++d_counters["frames"];
    out.push_back(std::move(found.content));
}

void deframer::settle_doubt(std::vector<frame>& out)
{
    if (!d_doubtful)
        return;
    const bool is_confirmed = d_audit.has_marker(d_doubtful->start, 2);
    ++d_counters[is_confirmed ? "frames" : "bad_fcs"];
    if (is_confirmed)
        out.push_back(std::move(d_doubtful->content));
    d_doubtful.reset();
}

} // namespace gr::softfec::ccsds
