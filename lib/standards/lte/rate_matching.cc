// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/lte/rate_matching.h"

#include "standards/lte/turbo_code.h"

#include <utility>

namespace gr::softfec::lte {
namespace {

constexpr size_t columns = 32;

/// Table 5.1.4-1 reverses five bits.
size_t column_read(size_t index)
{
    size_t reversed = 0;
    for (size_t bit = 1; bit < columns; bit *= 2)
        reversed = 2 * reversed + ((index & bit) != 0 ? 1 : 0);
    return reversed;
}

} // namespace

buffered_code::buffered_code(size_t k, size_t filler, size_t limit) : code(turbo_code(k))
{
    const auto streams = std::exchange(code.sent, {});
    code.filler = filler;
    const size_t rows = divide_up(streams.size() / 3, columns);
    const size_t padded = rows * columns;
    const size_t padding = padded - streams.size() / 3;
    const size_t length = limit == 0 ? 3 * padded : std::min(3 * padded, limit);

    std::vector<size_t> sent_before{0};
    for (size_t place = 0; place < 3 * padded; ++place) {
        // All of the first stream, and then the other two in turn; the last is read one place on.
        const size_t stream = place < padded ? 0 : 1 + (place - padded) % 2;
        const size_t index = place < padded ? place : (place - padded) / 2;
        const size_t read =
            (column_read(index / rows) + columns * (index % rows) + stream / 2) % padded;
        if (read >= padding + (stream < 2 ? filler : 0))
            code.sent.push_back(streams[3 * (read - padding) + stream]);
        sent_before.push_back(code.sent.size());
    }
    buffer.size = sent_before[length];
    for (size_t rv = 0; rv < buffer.starts.size(); ++rv)
        buffer.starts[rv] = sent_before[rows * (2 * divide_up(length, 8 * rows) * rv + 2) % length];
}

} // namespace gr::softfec::lte
