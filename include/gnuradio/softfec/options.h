// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/api.h>

#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

namespace gr::softfec {

/// The options of a code or the settings of a decoder, by name. Keys may be in any case.
///
/// Each reader gives `otherwise` for a key that is absent, and throws std::invalid_argument, with
/// the key and the value, for a value that does not fit.
class SOFTFEC_API options
{
public:
    options() = default;

    /// From text such as "rule=nms,max_iterations=10".
    options(const std::string& text);
    options(const char* text) : options(std::string(text)) {}

    /// A key may be set once. With `is_decimal`, the value is not read as octal where text is.
    options& set(const std::string& key, const std::string& value, bool is_decimal = false);
    options& add(const options& more);
    options without(const std::string& key) const;

    bool has(const std::string& key) const { return d_values.count(key) != 0; }
    std::vector<std::string> keys() const;

    std::string text(const std::string& key, const std::string& otherwise) const;
    int64_t integer(const std::string& key, int64_t otherwise, int64_t least = INT32_MIN,
                    int64_t most = INT32_MAX) const;
    uint64_t seed(const std::string& key, uint64_t otherwise) const;
    float number(const std::string& key, float otherwise) const;
    bool flag(const std::string& key, bool otherwise) const;

    /// From text such as "321/267+1067/1405": groups of numbers. Empty if the key is absent.
    std::vector<std::vector<uint64_t>> octal_groups(const std::string& key) const;

    /// From text such as "0-26/100". Empty if the key is absent.
    std::vector<uint32_t> indices(const std::string& key, uint32_t most) const;

    /// For the library's own use: each key with its text, and whether that is decimal.
    using entry_map = std::map<std::string, std::pair<std::string, bool>>;
    const entry_map& entries() const { return d_values; }

private:
    entry_map d_values;
};

} // namespace gr::softfec
