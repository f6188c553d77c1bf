// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/option_table.h"

#include <gnuradio/softfec/any_code.h>

#include <functional>
#include <optional>
#include <utility>
#include <variant>

// How a family of codes joins the library: it fills in a code_family, and registers that once.
// docs/architecture.md walks through an example.

namespace gr::softfec {

struct bit_mapping;
struct own_modem;

/// One code of a family.
class SOFTFEC_API code_definition
{
public:
    using fact = std::pair<std::string, std::variant<int64_t, std::string>>;

    /// Tags choose a code by its name, so that should tell it from others.
    code_definition(std::string name, size_t k, size_t n, std::any own_class = {})
        : name(std::move(name)), k(k), n(n), own_class(std::move(own_class))
    {
    }
    virtual ~code_definition() = default;

    virtual std::unique_ptr<encoder> make_encoder() const = 0;

    /// The settings are among those of the rule and within their ranges; "rule" is in lower case.
    virtual std::unique_ptr<decoder> make_decoder(const options& settings) const = 0;

    /// Settings of the rule that the values of others make useless.
    virtual std::vector<std::string> overridden(const options& /*settings*/) const { return {}; }

    /// Text that is equal for equal codes, and only for those. It stands behind the fingerprints
    /// in result files and link headers, so it must never change.
    virtual std::string identity() const { return name + ", k=" + std::to_string(k); }

    /// What `softfec code info` shows beyond the sizes.
    virtual std::vector<fact> facts() const { return {}; }

    /// For a stream: a code with frames that has the same error rates.
    virtual std::shared_ptr<const code_definition> in_frames() const { return nullptr; }

    /// Above 1, the decoder has the setting input=symbols.
    virtual size_t symbol_bits() const { return 1; }

    /// The built-in code that this one was made from, where a family's own class outlives its SPEC.
    virtual std::string origin() const { return {}; }

    const std::string name;
    const size_t k;
    const size_t n;
    const std::any own_class;
};

/// An encoder or decoder that takes its name and sizes from a code.
template <class Coder>
class sized : public Coder
{
public:
    explicit sized(const code_definition& code) : d_name(code.name), d_k(code.k), d_n(code.n) {}

    std::string name() const final { return d_name; }
    size_t k() const final { return d_k; }
    size_t n() const final { return d_n; }

private:
    std::string d_name;
    size_t d_k;
    size_t d_n;
};

struct code_family {
    using definition = std::shared_ptr<const code_definition>;

    struct member {
        std::string name;
        std::string description;
        std::optional<uint16_t> link_number{}; ///< on the air; every link receiver knows these
    };

    struct option {
        std::string name;
        std::string description;
    };

    struct rule {
        std::string name;
        std::vector<std::string> settings; ///< names among the family's settings
    };

    std::string name;
    std::string description;
    std::vector<member> members;

    /// Gets the part of a SPEC before its colon, in lower case, and only the declared options.
    std::function<definition(const std::string& name, const options& given)> open;

    std::vector<option> code_options{};
    std::vector<rule> rules{{"auto", {}}}; ///< "auto" comes first

    /// Those of the rules, beyond "rule", "simd" and "threads"; see shared/setting_table.h.
    std::vector<softfec::option> settings{};

    /// For codes that also have a transmitter and receivers of their own; see own_modem.h.
    const own_modem* modem = nullptr;

    /// Names that start with one of these go to `open` too, members or not.
    std::vector<std::string> prefixes{};

    /// From a matrix file, as plain text unless it is packed; null if that is another family's.
    std::function<definition(std::string& text, const std::string& path, const options& given)>
        read{};

    /// For a standard that says how its codes go onto a constellation; see bit_mapping.h.
    std::optional<bit_mapping> (*map_bits)(const code_definition& code,
                                           const std::string& constellation, size_t bits) = nullptr;

    /// A file that has the name of one of its codes is not opened in its place.
    bool outranks_files = false;

    /// `softfec ber` only warns of a setting that belongs to another of its rules.
    bool tolerates_unused_settings = false;

    /// In the metadata of link frames; by default the name.
    std::string coding{};
};

/// Rules that each use every one of the settings.
SOFTFEC_API std::vector<code_family::rule> rules_with_all(const std::vector<option>& settings,
                                                          const std::vector<std::string>& names);

/// "simd" and "threads", which every decoder has.
SOFTFEC_API const std::vector<option>& common_settings();

/// For the initialiser of a constant at namespace scope.
SOFTFEC_API bool register_family(code_family family);

/// In the order of their names.
SOFTFEC_API std::vector<const code_family*> code_families();
const code_family& family_named(const std::string& name);

/// The family that opens a code of this name, or null.
const code_family* family_of(const std::string& name);

/// Rejects an option that the family does not declare.
SOFTFEC_API void check_options(const code_family& family, const std::string& name,
                               const options& given);

/// Those of the settings that the chosen decoder would not use. Rejects a rule or a setting that
/// the family does not have, and a value that does not fit its declaration.
SOFTFEC_API std::vector<std::string> unused_settings(const any_code& code, const options& settings);

/// The settings as a definition takes them. Rejects those that its decoder would not use.
options checked_settings(const any_code& code, const options& settings);

/// The same decoder, which can also count the bits that it corrected.
SOFTFEC_API std::unique_ptr<decoder> with_correction_count(std::unique_ptr<decoder> plain,
                                                           const any_code& code);

} // namespace gr::softfec
