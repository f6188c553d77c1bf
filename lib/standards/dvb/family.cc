// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/family.h"
#include "base/names.h"
#include "base/reject.h"
#include "codes/ldpc/accumulator_form.h"
#include "standards/dvb/labelling.h"
#include "standards/dvb/outer_code.h"
#include "standards/dvb/tables.h"

#include <algorithm>
#include <charconv>
#include <numeric>

namespace gr::softfec::dvb {
namespace {

constexpr size_t group = ldpc::accumulator_lifting;
constexpr std::string_view outer_suffix = "+bch";

/// EN 302 307-2, VL-SNR frames: zeros start the message, and parity bits 0, period, ... are not
/// sent.
struct low_snr_form {
    std::string_view name;
    std::string_view option;
    size_t shortened;
    size_t period;
    size_t punctured;
};

constexpr std::array<low_snr_form, 9> low_snr_forms{{{"dvbs2x-normal-2/9", "1", 0, 15, 3240},
                                                     {"dvbs2x-medium-1/5", "1", 640, 25, 980},
                                                     {"dvbs2x-medium-11/45", "1", 0, 15, 1620},
                                                     {"dvbs2x-medium-1/3", "1", 0, 13, 1620},
                                                     {"dvbs2-short-1/4", "sf2", 560, 30, 250},
                                                     {"dvbs2x-short-11/45", "sf2", 0, 15, 810},
                                                     {"dvbs2-short-1/4", "1", 0, 10, 1224},
                                                     {"dvbs2x-short-4/15", "1", 0, 8, 1224},
                                                     {"dvbs2-short-1/3", "1", 0, 8, 1224}}};

/// Message bit j of a group joins check x + j q, for each address x of that group.
ldpc::code code_of(const code_table& table)
{
    const size_t k = k_of(table);
    const uint32_t q = (frame_size_of(table.name).n - k) / group;
    std::vector<ldpc::circulant> circulants;
    uint32_t column = 0;
    const char* end = table.addresses.data() + table.addresses.size();
    for (const char* next = table.addresses.data(); next != end;) {
        uint32_t address = 0;
        if (const char* after = std::from_chars(next, end, address).ptr; after != next) {
            circulants.push_back({address % q, column, uint32_t((group - address / q) % group)});
            next = after;
        } else if (*next++ == ';') {
            ++column;
        }
    }
    const std::string name(table.name);
    return ldpc::code(ldpc::from_accumulator_form(q, k / group, circulants), name)
        .with_origin(name);
}

ldpc::code for_low_snr(const ldpc::code& whole, const std::string& option)
{
    std::vector<std::string> known;
    for (const low_snr_form& form : low_snr_forms) {
        known.push_back(std::string(form.name) + ":vlsnr=" + std::string(form.option));
        if (form.name != whole.name() || form.option != option)
            continue;
        std::vector<uint32_t> shortened(form.shortened);
        std::iota(shortened.begin(), shortened.end(), 0);
        std::vector<uint32_t> punctured;
        for (size_t i = 0; i < form.punctured; ++i)
            punctured.push_back(whole.k() + i * form.period);
        return whole.modified(punctured, shortened, known.back());
    }
    reject(whole.name(), " has no form vlsnr=", option, "; there are ", joined(known));
}

code_family::definition open(const std::string& name, const options& given)
{
    const size_t stem = name.size() - std::min(name.size(), outer_suffix.size());
    const bool has_outer_code = name.substr(stem) == outer_suffix;
    const code_table table = table_named(has_outer_code ? name.substr(0, stem) : name);
    const std::string low_snr = in_lower_case(given.text("vlsnr", "0"));
    const ldpc::code code = low_snr == "0" ? code_of(table) : for_low_snr(code_of(table), low_snr);
    const options rest = given.without("vlsnr");
    if (!has_outer_code)
        return ldpc::definition_of(code, rest);
    if (const auto others = rest.without("name").keys(); !others.empty())
        reject(name, " has no option '", others.front(), "'");
    // This code's BCH word is always short of its message.
    const low_snr_form& shortest = low_snr_forms[1];
    return with_outer_code(given.text("name", name + (low_snr == "0" ? "" : ":vlsnr=" + low_snr)),
                           ldpc::definition_of(code, {}),
                           {frame_size_of(table.name).bch_field, table.bch_errors},
                           table.name == shortest.name && low_snr == "0" ? shortest.shortened : 0);
}

code_family family()
{
    code_family family = ldpc::plain_family();
    family.name = "dvb";
    family.description =
        "The LDPC codes of DVB-S2, S2X and T2, by their frame size and nominal rate";
    family.prefixes = {"dvbs2", "dvbt2"};
    family.open = open;
    family.map_bits = map_bits;
    family.code_options.push_back(
        {"vlsnr", "1 or sf2: shortened and punctured, as S2X's very-low-SNR modes send it"});
    for (const code_table& table : all_tables())
        family.members.push_back(
            {std::string(table.name), std::to_string(k_of(table)) + " bits to " +
                                          std::to_string(frame_size_of(table.name).n)});
    family.members.push_back({"dvbs2-normal-1/2+bch", "any of them, with its BCH code outside"});
    return family;
}

const bool registered = register_family(family());

} // namespace
} // namespace gr::softfec::dvb
