// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/json_writer.h"

#include "blocks/frame_pdu.h"
#include "common/arithmetic.h"
#include "common/frame_check.h"

#include <array>
#include <charconv>
#include <cmath>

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
    std::array<char, 32> text{};
    return {text.begin(), std::to_chars(text.begin(), text.end(), pmt::to_double(value),
                                        std::chars_format::general, 7)
                              .ptr};
}

} // namespace

std::string json_line_of(const pmt::pmt_t& pdu)
{
    const std::vector<uint8_t> bytes = bytes_of(pdu);
    std::string line = "{";
    const pdu_metadata metadata(pdu);
    for (const auto& [key, entry] : metadata.entries()) {
        const std::string value = to_json(entry);
        // write_string builds a stream, which costs more than decoding a short frame.
        if (!value.empty())
            line +=
                quote(pmt::is_symbol(key) ? pmt::symbol_to_string(key) : pmt::write_string(key)) +
                ": " + value + ", ";
    }
    std::string fcs;
    for (size_t i = excess(bytes.size(), fcs_bytes); i < bytes.size(); ++i)
        fcs += hex(bytes[i]);
    return line + "\"length\": " + std::to_string(bytes.size()) + ", \"fcs\": " + quote(fcs) +
           "}\n";
}

} // namespace gr::softfec
