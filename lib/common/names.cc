// SPDX-License-Identifier: GPL-3.0-or-later
#include "common/names.h"

#include "common/reject.h"

#include <algorithm>
#include <cctype>

namespace gr::softfec {

size_t find_name(std::string_view what, std::string_view name,
                 const std::vector<std::string_view>& choices)
{
    const auto same_letter = [](unsigned char a, unsigned char b) {
        return std::tolower(a) == std::tolower(b);
    };
    std::string listed;
    for (size_t index = 0; index < choices.size(); ++index) {
        const std::string_view choice = choices[index];
        if (std::equal(name.begin(), name.end(), choice.begin(), choice.end(), same_letter))
            return index;
        listed.append(index == 0 ? "" : ", ").append(choice);
    }
    reject("unknown ", what, " '", name, "'; choose from ", listed);
}

} // namespace gr::softfec
