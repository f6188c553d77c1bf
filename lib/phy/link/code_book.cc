// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/link/code_book.h"

#include "base/frame_check.h"
#include "base/names.h"
#include "base/reject.h"

#include <gnuradio/softfec/ldpc/matrix_file.h>
#include <gnuradio/softfec/nonbinary/matrix_file.h>

#include <strings.h>

#include <array>
#include <optional>

namespace gr::softfec::link {
namespace {

/// A code's place here is its number on the air, so new ones go at the end.
const std::vector<std::string>& built_in_names()
{
    static const std::vector<std::string> names{
        "wifi-648-1/2",  "wifi-648-2/3",  "wifi-648-3/4",  "wifi-648-5/6",  "wifi-1296-1/2",
        "wifi-1296-2/3", "wifi-1296-3/4", "wifi-1296-5/6", "wifi-1944-1/2", "wifi-1944-2/3",
        "wifi-1944-3/4", "wifi-1944-5/6", "conv-1/2",      "conv-2/3",      "conv-3/4",
        "conv-5/6",      "turbo",         "gf256-128-64",  "gf256-256-128", "gf256-512-256",
        "gf64-576-288",  "gf64-576-480"};
    return names;
}

constexpr size_t first_fingerprint = 256;
constexpr size_t convolutional_block_bits = 1024;

std::optional<uint16_t> built_in_number(const std::string& name)
{
    for (size_t number = 0; number < built_in_names().size(); ++number)
        if (::strcasecmp(built_in_names()[number].c_str(), name.c_str()) == 0)
            return number;
    return std::nullopt;
}

template <class Code>
std::shared_ptr<code_description> described(const Code& code, const std::string& name,
                                            uint16_t number)
{
    return std::make_shared<code_description>(
        code_description{code, name, number, code.k(), code.n()});
}

std::shared_ptr<code_description> built_in(uint16_t number)
{
    const std::string& name = built_in_names()[number];
    if (name == "turbo")
        return described(turbo::code(), name, number);
    if (name[0] == 'c')
        return described(conv::code(name, convolutional_block_bits), name, number);
    if (name[0] == 'g')
        return described(nonbinary::named_code(name), name, number);
    return described(ldpc::named_code(name), name, number);
}

std::string text_of(const ldpc::code& code)
{
    return to_text(code, ldpc::matrix_format::alist);
}

std::string text_of(const nonbinary::code& code)
{
    return to_text(code, nonbinary::matrix_format::full);
}

template <class Code>
std::shared_ptr<code_description> from_matrix(const Code& code)
{
    const std::string text = text_of(code);
    if (const auto number = built_in_number(code.name())) {
        auto namesake = built_in(*number);
        if (const Code* same_kind = std::get_if<Code>(&namesake->code);
            same_kind && text_of(*same_kind) == text)
            return namesake;
    }
    const uint32_t crc = crc32_of(reinterpret_cast<const uint8_t*>(text.data()), text.size());
    return described(code, code.name(), first_fingerprint + crc % (65536 - first_fingerprint));
}

} // namespace

const char* code_description::family() const
{
    constexpr std::array families{"ldpc", "nonbinary", "bcc", "turbo"};
    return families[code.index()];
}

code::code(const std::string& name_or_path)
{
    const auto number = built_in_number(name_or_path);
    const auto starts_with = [&](std::string_view start) {
        return ::strncasecmp(name_or_path.c_str(), start.data(), start.size()) == 0;
    };
    const bool near_miss =
        name_or_path.find('.') == std::string::npos &&
        (starts_with("conv-") || starts_with("turbo:") || starts_with("uncoded"));
    if (number)
        d_description = built_in(*number);
    else if (near_miss)
        find_name("code for the link", name_or_path,
                  {built_in_names().begin(), built_in_names().end()});
    else
        d_description = std::visit([](const auto& found) { return from_matrix(found); },
                                   nonbinary::find_any_code(name_or_path));
}

code::code(const ldpc::code& matrix_code) : d_description(from_matrix(matrix_code)) {}

code::code(const nonbinary::code& matrix_code) : d_description(from_matrix(matrix_code)) {}

const std::string& code::name() const
{
    return d_description->name;
}

size_t code::k() const
{
    return d_description->k;
}

std::vector<std::string> code_names()
{
    return built_in_names();
}

code_book::code_book(const std::vector<code>& own_codes)
{
    for (const code& own : own_codes) {
        const code& stored = d_codes.emplace(own.description().number, own).first->second;
        if (stored.name() != own.name())
            reject("a header cannot tell ", stored.name(), " from ", own.name(), "; give only one");
    }
}

const code_description* code_book::find(uint16_t number)
{
    if (number < built_in_names().size())
        d_codes.try_emplace(number, built_in_names()[number]);
    const auto found = d_codes.find(number);
    return found == d_codes.end() ? nullptr : &found->second.description();
}

} // namespace gr::softfec::link
