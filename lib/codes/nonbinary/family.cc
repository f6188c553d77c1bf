// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/family.h"

#include "base/reject.h"
#include "codes/ldpc/matrix/matrix_formats.h"
#include "codes/nonbinary/matrix_text.h"
#include "codes/nonbinary/settings.h"
#include "codes/shared/any_scale.h"

#include <gnuradio/softfec/nonbinary/matrix_file.h>

namespace gr::softfec {
namespace nonbinary {
namespace {

constexpr uint16_t first_link_number = 17;

class definition : public code_definition
{
public:
    explicit definition(const code& code)
        : code_definition(code.name(), code.k(), code.n(), code), d_code(code)
    {
    }

    std::unique_ptr<encoder> make_encoder() const override
    {
        return nonbinary::make_encoder(d_code);
    }

    std::unique_ptr<decoder> make_decoder(const options& given) const override
    {
        const decoder_settings settings = parse_settings(given);
        auto plain = nonbinary::make_decoder(d_code, settings);
        return given.text("rule", "auto") == "auto" && settings.input == input_kind::bits
                   ? with_any_scale(std::move(plain), settings.simd)
                   : std::move(plain);
    }

    std::string identity() const override { return to_text(d_code, matrix_format::full); }
    size_t symbol_bits() const override { return d_code.matrix().symbol_bits(); }

private:
    code d_code;
};

code_family family()
{
    code_family family;
    family.name = "nonbinary";
    family.description = "LDPC codes over GF(q), by q, n and k in bits, or from matrix files";
    family.prefixes = {"gf"};
    for (const std::string& name : code_names())
        family.members.push_back(
            {name, "column weight 2",
             static_cast<uint16_t>(first_link_number + family.members.size())});
    family.code_options = {{"entries", "what a matrix file holds: exponents or elements"}};
    family.open = [](const std::string& name, const options& given) {
        if (given.has("entries"))
            reject("the option 'entries' goes with a matrix file, not with ", name);
        return std::make_shared<definition>(named_code(name));
    };
    family.read = [](std::string& text, const std::string& path, const options& given) {
        return ldpc::is_over_field(text, path)
                   ? std::make_shared<definition>(parse_text(text, path, given))
                   : nullptr;
    };
    family.settings = decoder_table().declared();
    family.rules = rules_with_all(family.settings, {"auto", "sum-product"});
    return family;
}

const bool registered = register_family(family());

} // namespace

std::variant<ldpc::code, code> find_any_code(const std::string& name_or_path)
{
    const any_code found(name_or_path);
    if (const auto* binary = found.as<ldpc::code>())
        return *binary;
    if (const auto* over_field = found.as<code>())
        return *over_field;
    reject(name_or_path, " has no parity-check matrix");
}

} // namespace nonbinary

any_code::any_code(const nonbinary::code& code)
    : any_code(family_named("nonbinary"), std::make_shared<nonbinary::definition>(code))
{
}

} // namespace gr::softfec
