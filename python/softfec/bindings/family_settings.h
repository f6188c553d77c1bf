// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "bindings.h"

#include "codes/family.h"

// What the functions that bear a family's name, such as ldpc_decoder, take from the registry.

namespace gr::softfec::python {

/// The declared settings of a family, or of its modem, as the keywords of a function.
class keyword_table
{
public:
    static keyword_table of_family(const std::string& name);
    static keyword_table of_modem(const std::string& family_name);

    /// The keyword with its default.
    py::arg_v operator[](const char* name) const;

    /// Lines for "Args:" in a docstring.
    std::string help(const std::vector<std::string>& names) const;

private:
    keyword_table(const std::vector<code_family::rule>& rules, std::vector<option> settings);

    std::vector<option> d_settings;
};

/// Each declaration by its name, as plain Python values.
py::dict setting_descriptions(const std::vector<option>& settings);

/// As make_decoder, for a function that passes every keyword. One that the rule cannot use is left
/// out, with a warning unless it has its default; those in `never_ignored` are refused instead.
std::shared_ptr<decoder> family_decoder(const any_code& code, const py::dict& keywords,
                                        const std::vector<std::string>& never_ignored = {});

} // namespace gr::softfec::python
