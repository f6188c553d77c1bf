// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/shared/code_spec.h"

#include "base/names.h"
#include "base/reject.h"

#include <boost/locale/encoding_utf.hpp>
#include <strings.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <filesystem>
#include <system_error>

namespace gr::softfec {

constexpr const char* see_the_list = "; see `softfec code list`";

bool is_code_name(const std::string& spec, std::string_view prefix)
{
    std::error_code ignored;
    return ::strncasecmp(spec.c_str(), prefix.data(), prefix.size()) == 0 &&
           spec.find('.') == std::string::npos && !std::filesystem::is_regular_file(spec, ignored);
}

void reject_near_miss(const std::string& path, const std::vector<std::string>& code_names)
{
    std::error_code ignored;
    const std::filesystem::path file(path);
    if (std::filesystem::status(file, ignored).type() != std::filesystem::file_type::not_found)
        return;
    const std::string hint = suggestion(path, {code_names.begin(), code_names.end()});
    // The suffix of a file starts with a letter, unlike the end of 802.11n.
    const std::string suffix = file.extension().string();
    const bool is_like_a_file =
        (suffix.size() > 1 && std::isalpha(static_cast<unsigned char>(suffix[1])) != 0) ||
        file.is_absolute() || std::filesystem::is_directory(file.parent_path(), ignored);
    if (!hint.empty() || !is_like_a_file)
        reject("'", path, "' is neither a file nor a built-in code", hint, see_the_list);
}

std::vector<size_t> numbers_in(const std::string& name, std::string_view pattern,
                               std::string_view example)
{
    std::vector<size_t> numbers;
    const char* next = name.data();
    const char* end = next + name.size();
    bool fits = true;
    for (const char expected : pattern)
        if (expected == '#') {
            const auto result = std::from_chars(next, end, numbers.emplace_back());
            fits = fits && result.ec == std::errc();
            next = result.ptr;
        } else {
            fits = fits && next != end && *next++ == expected;
        }
    if (!fits || next != end)
        reject("'", name, "' is neither a file nor a built-in code; these have names such as ",
               example, see_the_list);
    return numbers;
}

void require_among(const std::string& what, size_t size, const std::vector<size_t>& allowed)
{
    const auto above = std::lower_bound(allowed.begin(), allowed.end(), size);
    if (above != allowed.end() && *above == size)
        return;
    if (above == allowed.begin() || above == allowed.end())
        reject(what, " cannot be ", size, "; the nearest that the standard allows is ",
               above == allowed.end() ? allowed.back() : *above);
    reject(what, " cannot be ", size, "; the nearest that the standard allows are ", above[-1],
           " and ", *above);
}

std::string code_name_for(const std::string& path)
{
    return boost::locale::conv::utf_to_utf<char>(std::filesystem::path(path).stem().string());
}

} // namespace gr::softfec
