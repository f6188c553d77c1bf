// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/files/json_writer.h"

#include "base/arithmetic.h"
#include "base/frame_check.h"
#include "blocks/flow/capture_tags.h"
#include "blocks/flow/frame_pdu.h"

#include <array>
#include <charconv>
#include <cmath>
#include <string_view>

namespace gr::softfec {
namespace {

std::string hex(uint8_t byte)
{
    constexpr std::string_view digits = "0123456789abcdef";
    return {digits[byte >> 4], digits[byte & 15]};
}

std::string quote(const std::string& text)
{
    std::string out = "\"";
    for (const char letter : text) {
        const auto code = static_cast<uint8_t>(letter);
        out += code < ' ' || letter == '"' || letter == '\\' ? "\\u00" + hex(code)
                                                             : std::string{letter};
    }
    return out + '"';
}

/// With all nine decimals, which a double would not hold.
std::string seconds_of(int64_t nanoseconds)
{
    constexpr int64_t second = 1000000000;
    return std::to_string(nanoseconds / second) + '.' +
           std::to_string(second + nanoseconds % second).substr(1);
}

std::string bytes_in_hex(const pmt::pmt_t& vector)
{
    size_t size = 0;
    const auto* bytes = static_cast<const uint8_t*>(pmt::uniform_vector_elements(vector, size));
    std::string out = "\"";
    for (size_t i = 0; i < size; ++i)
        out += hex(bytes[i]);
    return out + '"';
}

/// Empty for a value that is not a scalar.
std::string to_json(const pmt::pmt_t& value)
{
    if (pmt::is_bool(value))
        return pmt::to_bool(value) ? "true" : "false";
    if (pmt::is_symbol(value))
        return quote(pmt::symbol_to_string(value));
    if (pmt::is_uint64(value))
        return std::to_string(pmt::to_uint64(value));
    if (pmt::is_integer(value))
        return std::to_string(pmt::to_long(value));
    if (!pmt::is_real(value))
        return {};
    if (!std::isfinite(pmt::to_double(value)))
        return "null";
    const double number = pmt::to_double(value);
    std::array<char, 32> text{};
    // A measurement that was a float would otherwise show the noise of its widening.
    const bool was_float = std::abs(number) < 1e6 && static_cast<float>(number) == number;
    return {text.begin(),
            (was_float ? std::to_chars(text.begin(), text.end(), static_cast<float>(number))
                       : std::to_chars(text.begin(), text.end(), number))
                .ptr};
}

} // namespace

std::string json_line_of(const pmt::pmt_t& pdu, bool with_vectors)
{
    const std::vector<uint8_t> bytes = bytes_of(pdu);
    std::string line = "{";
    const pdu_metadata metadata(pdu);
    for (const auto& [key, entry] : metadata.entries()) {
        const auto time = key == time_key() ? nanoseconds_of(entry) : std::nullopt;
        const std::string value = time ? seconds_of(*time)
                                  : with_vectors && pmt::is_uniform_vector(entry)
                                      ? bytes_in_hex(entry)
                                      : to_json(entry);
        // write_string builds a stream, which costs more than decoding a short frame.
        const auto name = pmt::is_symbol(key) ? pmt::symbol_to_string(key) : pmt::write_string(key);
        if (!value.empty() && name != "length" && name != "fcs" && name != "has_fcs")
            line += quote(name) + ": " + value + ", ";
    }
    // A frame with no check sequence to tell it by is written whole.
    const bool has_fcs = metadata["has_fcs"] != pmt::PMT_F;
    line += "\"length\": " + std::to_string(bytes.size()) +
            (has_fcs ? ", \"fcs\": \"" : ", \"data\": \"");
    for (size_t i = has_fcs ? excess(bytes.size(), fcs_bytes) : 0; i < bytes.size(); ++i)
        line += hex(bytes[i]);
    return line + "\"}\n";
}

} // namespace gr::softfec
