// SPDX-License-Identifier: GPL-3.0-or-later
#include "standards/dvb/tables.h"

#include "base/names.h"
#include "base/reject.h"
#include "codes/ldpc/accumulator_form.h"

#include <algorithm>

namespace gr::softfec::dvb {

frame_size frame_size_of(std::string_view name)
{
    return name.find("normal") != std::string_view::npos   ? frame_size{64800, 0x1002d}
           : name.find("medium") != std::string_view::npos ? frame_size{32400, 0x802d}
                                                           : frame_size{16200, 0x402b};
}

std::vector<code_table> all_tables()
{
    std::vector<code_table> all(s2_tables.begin(), s2_tables.end());
    all.insert(all.end(), s2x_tables.begin(), s2x_tables.end());
    for (code_table table : t2_tables) {
        for (const code_table& same : s2_tables)
            if (table.addresses.empty() && same.name.substr(5) == table.name.substr(5))
                table.addresses = same.addresses;
        all.push_back(table);
    }
    return all;
}

size_t k_of(const code_table& table)
{
    return ldpc::accumulator_lifting *
           std::count(table.addresses.begin(), table.addresses.end(), ';');
}

code_table table_named(const std::string& name)
{
    const std::string stem = name.substr(0, name.rfind('-') + 1);
    std::vector<std::string> rates;
    for (const code_table& table : all_tables()) {
        if (table.name == name)
            return table;
        if (table.name.substr(0, table.name.rfind('-') + 1) == stem)
            rates.emplace_back(table.name.substr(stem.size()));
    }
    if (rates.empty())
        reject("'", name, "' is neither a file nor a built-in code; DVB's have names such as ",
               "dvbs2-normal-1/2, dvbs2x-medium-1/3 or dvbt2-short-3/5+bch");
    reject("there is no code ", name, "; the standard has the rates ", joined(rates));
}

} // namespace gr::softfec::dvb
