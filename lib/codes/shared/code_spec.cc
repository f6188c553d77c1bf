// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/shared/code_spec.h"

#include "base/names.h"
#include "base/reject.h"

#include <boost/locale/encoding_utf.hpp>
#include <strings.h>

#include <filesystem>
#include <system_error>

namespace gr::softfec {

bool is_code_name(const std::string& spec, std::string_view prefix)
{
    std::error_code ignored;
    return ::strncasecmp(spec.c_str(), prefix.data(), prefix.size()) == 0 &&
           spec.find('.') == std::string::npos && !std::filesystem::is_regular_file(spec, ignored);
}

void reject_near_miss(const std::string& path, const std::vector<std::string>& code_names)
{
    std::error_code ignored;
    if (std::filesystem::exists(path, ignored))
        return;
    if (const auto hint = suggestion(path, {code_names.begin(), code_names.end()}); !hint.empty())
        reject("'", path, "' is neither a file nor a built-in code", hint);
}

std::string code_name_for(const std::string& path)
{
    return boost::locale::conv::utf_to_utf<char>(std::filesystem::path(path).stem().string());
}

} // namespace gr::softfec
