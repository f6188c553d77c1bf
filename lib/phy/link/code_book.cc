// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/link/code_book.h"

#include "base/frame_check.h"
#include "base/names.h"
#include "base/reject.h"
#include "codes/family.h"

namespace gr::softfec::link {
namespace {

constexpr size_t first_fingerprint = 256;

struct built_in_code {
    std::string name;
    const code_family* family;
};

const std::map<uint16_t, built_in_code>& built_in_codes()
{
    static const auto by_number = [] {
        std::map<uint16_t, built_in_code> codes;
        for (const code_family* family : code_families())
            for (const auto& member : family->members)
                if (member.link_number &&
                    !codes.try_emplace(*member.link_number, built_in_code{member.name, family})
                         .second)
                    reject("two codes have the number ", *member.link_number, " on the link");
        return codes;
    }();
    return by_number;
}

/// Through its family, so that a file with the same name cannot stand in for it.
any_code opened(const built_in_code& built_in)
{
    return {*built_in.family, built_in.family->open(built_in.name, {})};
}

std::shared_ptr<code_description> described(const any_code& code, const std::string& name,
                                            uint16_t number)
{
    return std::make_shared<code_description>(
        code_description{code, name, number, code.k(), code.n()});
}

std::shared_ptr<code_description> described(const any_code& code)
{
    const std::string identity = code.definition().identity();
    for (const auto& [number, built_in] : built_in_codes())
        if (code.name().rfind(built_in.name, 0) == 0 &&
            opened(built_in).definition().identity() == identity &&
            opened(built_in).name() == code.name())
            return described(code, built_in.name, number);
    const uint32_t crc =
        crc32_of(reinterpret_cast<const uint8_t*>(identity.data()), identity.size());
    return described(code, code.name(), first_fingerprint + crc % (65536 - first_fingerprint));
}

std::shared_ptr<code_description> described(const std::string& spec)
{
    for (const auto& [number, built_in] : built_in_codes())
        if (in_lower_case(spec) == built_in.name)
            return described(opened(built_in), built_in.name, number);
    return described(any_code(spec));
}

} // namespace

code::code(const std::string& spec) : d_description(described(spec)) {}

code::code(const any_code& own_code) : d_description(described(own_code)) {}

code::code(const ldpc::code& matrix_code) : code(any_code(matrix_code)) {}

code::code(const nonbinary::code& matrix_code) : code(any_code(matrix_code)) {}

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
    std::vector<std::string> names;
    for (const auto& entry : built_in_codes())
        names.push_back(entry.second.name);
    return names;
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
    if (const auto built_in = built_in_codes().find(number); built_in != built_in_codes().end())
        d_codes.try_emplace(number, built_in->second.name);
    const auto found = d_codes.find(number);
    return found == d_codes.end() ? nullptr : &found->second.description();
}

} // namespace gr::softfec::link
