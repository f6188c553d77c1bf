// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/reject.h"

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

} // namespace gr::softfec
