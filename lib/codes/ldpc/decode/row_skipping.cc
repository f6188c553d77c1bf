// SPDX-License-Identifier: GPL-3.0-or-later
// A check whose own parity bit is in no other check, and was not received, tells the other bits
// nothing. At its highest rates, 5G sends the parity of only 4 or 5 of its 46 block rows. Each
// frame therefore goes to a decoder for the part of the matrix that it uses.

#include "codes/ldpc/decode/decoder_families.h"

#include "codes/ldpc/encode/parity_solver.h"
#include "codes/shared/soft_bits.h"

#include <algorithm>
#include <map>
#include <utility>

namespace gr::softfec::ldpc {
namespace {

constexpr size_t most_parts_kept = 16;

/// A block row with a block column of its own.
struct extension {
    uint32_t row;
    uint32_t column;
    size_t first_sent; ///< the column's place in a frame
    size_t sent;
};

std::vector<extension> extensions_of(const code& code)
{
    const parity_check_matrix& matrix = code.matrix();
    const size_t lifting = matrix.lifting();
    const size_t message_end = matrix.columns() - std::min(matrix.rows(), matrix.columns());
    if (lifting == 1 || code.has_own_message_columns() || code.rank() != matrix.rows() ||
        code.solver().message_columns().back() >= message_end)
        return {};
    const auto sent_before = [&sent = code.sent_columns()](size_t column) -> size_t {
        return std::lower_bound(sent.begin(), sent.end(), column) - sent.begin();
    };
    const std::vector<uint32_t> degrees = block_column_degrees(matrix);
    std::vector<extension> found;
    for (const circulant& block : matrix.circulants())
        if (const size_t first = block.column * lifting;
            degrees[block.column] == 1 && first >= message_end && block.row > 0)
            found.push_back({block.row, block.column, sent_before(first),
                             sent_before(first + lifting) - sent_before(first)});
    return found;
}

/// The new number of each item, once those marked are gone; and at the end, how many are left.
std::vector<uint32_t> renumbered(const std::vector<bool>& is_gone)
{
    std::vector<uint32_t> numbers{0};
    for (const bool gone : is_gone)
        numbers.push_back(numbers.back() + (gone ? 0 : 1));
    return numbers;
}

code without(const code& whole, const std::vector<extension>& skipped)
{
    const size_t lifting = whole.matrix().lifting();
    std::vector<bool> row_is_gone(whole.matrix().rows() / lifting);
    std::vector<bool> column_is_gone(whole.matrix().columns() / lifting);
    for (const extension& one : skipped)
        row_is_gone[one.row] = column_is_gone[one.column] = true;
    const std::vector<uint32_t> rows = renumbered(row_is_gone);
    const std::vector<uint32_t> columns = renumbered(column_is_gone);

    std::vector<circulant> kept;
    for (const circulant& block : whole.matrix().circulants())
        if (!row_is_gone[block.row])
            kept.push_back({rows[block.row], columns[block.column], block.shift});
    std::vector<uint32_t> punctured;
    for (const uint32_t column : whole.punctured_columns())
        if (!column_is_gone[column / lifting])
            punctured.push_back(columns[column / lifting] * lifting + column % lifting);
    return code({rows.back(), columns.back(), lifting, std::move(kept)})
        .modified(punctured, whole.shortened_columns(), whole.name());
}

class row_skipping_decoder : public decoder
{
public:
    row_skipping_decoder(code code, const decoder_settings& settings,
                         std::vector<extension> extensions)
        : d_code(std::move(code)), d_settings(settings), d_extensions(std::move(extensions)),
          d_erased(d_extensions.size())
    {
        for (size_t i = 0; i < d_extensions.size(); ++i)
            d_erased[i] = d_extensions[i].sent == 0;
        d_batch = part_for(d_erased).coder->preferred_batch();
    }

    std::string name() const override { return d_code.name(); }
    size_t k() const override { return d_code.k(); }
    size_t n() const override { return d_code.n(); }
    bool has_soft_output() const override { return true; }
    size_t preferred_batch() const override { return d_batch; }

    void decode(const float* soft_bits, size_t frames, const decoder_output& output) override
    {
        in_runs(soft_bits, frames, output, [&](const part& used, size_t first, size_t count) {
            used.coder->decode(used.select(soft_bits + first * n(), n(), count, d_floats), count,
                               output.from_frame(first, k(), n()));
        });
    }

    void decode_bytes(const soft_bytes& soft_bits, size_t frames,
                      const decoder_output& output) override
    {
        in_runs(soft_bits, frames, output, [&](const part& used, size_t first, size_t count) {
            soft_bytes selected = soft_bits;
            selected.data = used.select(soft_bits.data + first * n(), n(), count, d_bytes);
            used.coder->decode_bytes(selected, count, output.from_frame(first, k(), n()));
        });
    }

private:
    struct part {
        std::unique_ptr<decoder> coder;
        std::vector<extension> skipped; ///< in the order of a frame

        template <class Item>
        const Item* select(const Item* frames, size_t n, size_t count,
                           std::vector<Item>& kept) const
        {
            if (coder->n() == n)
                return frames;
            kept.resize(count * coder->n());
            Item* out = kept.data();
            for (; count > 0; --count, frames += n) {
                size_t next = 0;
                for (const extension& gap : skipped) {
                    out = std::copy(frames + next, frames + gap.first_sent, out);
                    next = gap.first_sent + gap.sent;
                }
                out = std::copy(frames + next, frames + n, out);
            }
            return kept.data();
        }
    };

    /// Frames that skip the same rows are decoded together.
    template <class SoftBits, class Decode>
    void in_runs(const SoftBits& soft_bits, size_t frames, const decoder_output& output,
                 const Decode& decode_run)
    {
        size_t first = 0;
        for (size_t frame = 0; frame < frames; ++frame) {
            d_before.swap(d_erased);
            d_erased.clear();
            for (const extension& one : d_extensions)
                d_erased.push_back(
                    one.sent == 0 ||
                    (!output.soft_codeword && // which needs those bits too
                     !has_evidence(soft_bits + (frame * n() + one.first_sent), one.sent)));
            if (frame > first && d_erased != d_before) {
                decode_run(part_for(d_before), first, frame - first);
                first = frame;
            }
        }
        if (frames > 0)
            decode_run(part_for(d_erased), first, frames - first);
    }

    const part& part_for(const std::vector<bool>& erased)
    {
        if (const auto known = d_parts.find(erased); known != d_parts.end())
            return known->second;
        if (d_parts.size() == most_parts_kept)
            d_parts.clear();
        std::vector<extension> skipped;
        size_t left = n();
        for (size_t i = 0; i < erased.size(); ++i)
            if (erased[i] && left - d_extensions[i].sent >= k()) {
                skipped.push_back(d_extensions[i]);
                left -= d_extensions[i].sent;
            }
        std::sort(skipped.begin(), skipped.end(),
                  [](const extension& a, const extension& b) { return a.column < b.column; });
        auto coder =
            make_whole_decoder(skipped.empty() ? d_code : without(d_code, skipped), d_settings);
        return d_parts[erased] = {std::move(coder), std::move(skipped)};
    }

    code d_code;
    decoder_settings d_settings;
    std::vector<extension> d_extensions;
    std::vector<bool> d_erased;
    std::vector<bool> d_before;
    std::map<std::vector<bool>, part> d_parts;
    size_t d_batch = 1;
    std::vector<float> d_floats;
    std::vector<uint8_t> d_bytes;
};

} // namespace

std::unique_ptr<decoder> make_row_skipping_decoder(const code& code,
                                                   const decoder_settings& settings)
{
    std::vector<extension> extensions = extensions_of(code);
    if (extensions.empty())
        return nullptr;
    return std::make_unique<row_skipping_decoder>(code, settings, std::move(extensions));
}

} // namespace gr::softfec::ldpc
