// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/ldpc/family.h"

#include "base/reject.h"
#include "codes/ldpc/decode/settings.h"
#include "codes/ldpc/matrix/matrix_formats.h"

#include <gnuradio/softfec/ldpc/matrix_file.h>

namespace gr::softfec {
namespace ldpc {
namespace {

class definition : public code_definition
{
public:
    explicit definition(const code& code)
        : code_definition(code.name(), code.k(), code.n(), code), d_code(code)
    {
    }

    std::unique_ptr<encoder> make_encoder() const override { return ldpc::make_encoder(d_code); }

    std::unique_ptr<decoder> make_decoder(const options& given) const override
    {
        return ldpc::make_decoder(d_code, parse_settings(given));
    }

    std::vector<std::string> overridden(const options& given) const override
    {
        return overridden_settings(given);
    }

    std::string identity() const override { return to_text(d_code, matrix_format::alist); }

    std::string origin() const override { return d_code.origin(); }

    std::vector<fact> facts() const override
    {
        return {{"lifting", static_cast<int64_t>(d_code.matrix().lifting())},
                {"punctured", static_cast<int64_t>(d_code.punctured_columns().size())},
                {"shortened", static_cast<int64_t>(d_code.shortened_columns().size())}};
    }

private:
    code d_code;
};

code_family family_of_files()
{
    code_family family = plain_family();
    family.name = "ldpc";
    family.description = "Binary LDPC codes from matrix files";
    family.code_options.insert(
        family.code_options.end(),
        {{"lifting", "for a bare table of shifts, in which -1 is a zero block"},
         {"variable", "which matrix of a .mat or .npz file"},
         {"matrix", "checks (default), or generator"},
         {"message_columns", "first (default), or gr-fec for where its encoders put the message"}});
    family.read = [](std::string& content, const std::string& path, const options& given) {
        return given.has("lifting") || !is_over_field(content, path)
                   ? parse_content(content, path, given)
                   : nullptr;
    };
    return family;
}

const bool registered = register_family(family_of_files());

} // namespace

code_family plain_family()
{
    code_family family;
    family.coding = "ldpc";
    family.tolerates_unused_settings = true;
    family.code_options = {{"punctured", "columns that are not sent, from 0, such as 0-26/100"},
                           {"shortened", "message columns that hold zero, and are not sent"},
                           {"name", "what tags and messages call the code"}};
    family.settings = decoder_table().declared();
    family.rules = {{"auto", {"max_iterations", "schedule", "precision", "kernel"}},
                    {"sum-product", {"max_iterations", "schedule", "precision"}},
                    {"box-plus", {"max_iterations", "schedule", "precision", "kernel"}},
                    {"min-sum", {"max_iterations", "schedule", "precision", "kernel"}},
                    {"nms", {"max_iterations", "schedule", "precision", "kernel", "normalisation"}},
                    {"oms", {"max_iterations", "schedule", "precision", "kernel", "offset"}},
                    {"posterior-feedback", {"max_iterations", "precision", "damping"}},
                    {"wbf", {"max_iterations", "precision"}},
                    {"iwbf", {"max_iterations", "precision", "alpha"}},
                    {"irrwbf", {"max_iterations", "precision"}}};
    return family;
}

std::vector<std::string> overridden_settings(const options& given)
{
    const bool is_float =
        parse_precision(given.text("precision", "auto")) == precision::float32 ||
        parse_schedule(given.text("schedule", "layered")) == update_schedule::flooding;
    return is_float && given.has("kernel") ? std::vector<std::string>{"kernel"}
                                           : std::vector<std::string>{};
}

code with_columns_left_out(const code& whole, const std::vector<uint32_t>& punctured,
                           const std::vector<uint32_t>& shortened,
                           const std::optional<std::string>& name)
{
    std::string label = whole.name();
    if (!punctured.empty() || !shortened.empty())
        label += "-as-" + std::to_string(whole.n() - punctured.size() - shortened.size()) + "-" +
                 std::to_string(whole.k() - shortened.size());
    return whole.modified(punctured, shortened, name.value_or(label));
}

code_family::definition definition_of(const code& whole, const options& given)
{
    if (!given.has("punctured") && !given.has("shortened") && !given.has("name"))
        return std::make_shared<definition>(whole);
    const auto last = static_cast<uint32_t>(whole.matrix().columns() - 1);
    return std::make_shared<definition>(with_columns_left_out(
        whole, given.indices("punctured", last), given.indices("shortened", last),
        given.has("name") ? std::optional(given.text("name", "")) : std::nullopt));
}

} // namespace ldpc

any_code::any_code(const ldpc::code& code)
    : any_code(family_named("ldpc"), ldpc::definition_of(code, {}))
{
}

} // namespace gr::softfec
