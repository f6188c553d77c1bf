// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/reject.h"

#include <gnuradio/softfec/blocks/coding_options.h>
#include <gnuradio/softfec/codec.h>

#include <algorithm>
#include <memory>
#include <set>
#include <vector>

namespace gr::softfec {

/// Rejects a list of encoders or decoders that tags could not choose from.
template <class Coder>
void check_code_list(const std::vector<std::shared_ptr<Coder>>& coders)
{
    if (coders.empty() || std::count(coders.begin(), coders.end(), nullptr) != 0)
        reject("the block needs a code");
    std::set<std::string> names;
    for (const auto& coder : coders)
        if (!names.insert(coder->name()).second)
            reject("two codes have the name '", coder->name(), "'");
}

template <class Decoder>
bool all_have_soft_output(const std::vector<std::shared_ptr<Decoder>>& decoders)
{
    return std::all_of(decoders.begin(), decoders.end(),
                       [](const auto& one) { return one && one->has_soft_output(); });
}

/// Rejects options that one of the decoders cannot serve.
template <class Decoder>
void check_decoders(const std::vector<std::shared_ptr<Decoder>>& decoders,
                    const coding_options& options)
{
    check_code_list(decoders);
    if (options.soft_output && !all_have_soft_output(decoders))
        reject("this decoder has no soft output");
    for (const auto& one : decoders) {
        if (options.corrected_bits && !one->counts_corrections())
            reject("this decoder does not count corrected bits");
        if (options.soft != soft_format::floats) // with no frames, it only checks
            one->decode_bytes(static_cast<const int8_t*>(nullptr), 0, {});
    }
}

template <class Item>
void decode_any(basic_decoder<Item>& coder, soft_format format, const void* received, size_t frames,
                const decoder_output& output)
{
    if (format == soft_format::int8)
        coder.decode_bytes(static_cast<const int8_t*>(received), frames, output);
    else if (format == soft_format::uint8)
        coder.decode_bytes(static_cast<const uint8_t*>(received), frames, output);
    else
        coder.decode(static_cast<const Item*>(received), frames, output);
}

} // namespace gr::softfec
