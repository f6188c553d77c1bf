// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/tar.h"

#include <ctime>
#include <numeric>

namespace gr::softfec::tar {
namespace {

constexpr size_t name_bytes = 100;
constexpr char plain_file = '0';
constexpr char long_name = 'L';
constexpr char extended_header = 'x';

std::string text_field(std::string text, size_t width)
{
    text.resize(width);
    return text;
}

/// In octal, or if that does not fit, as for a file of 8 GB, in binary behind a set bit.
std::string number_field(uint64_t value, size_t width)
{
    const bool is_octal = value >> 3 * (width - 1) == 0;
    std::string field(width, '\0');
    for (size_t place = width - (is_octal ? 1 : 0); place-- > 0; value >>= is_octal ? 3 : 8)
        field[place] = static_cast<char>(is_octal ? '0' + (value & 7) : value & 0xff);
    if (!is_octal)
        field[0] = '\x80';
    return field;
}

std::string block(char type, const std::string& name, uint64_t size, const std::string& owner)
{
    const std::string start = text_field(name, name_bytes) + number_field(0644, 8) +
                              number_field(0, 8) + number_field(0, 8) + number_field(size, 12) +
                              number_field(std::time(nullptr), 12);
    const std::string magic =
        type == extended_header ? text_field("ustar", 6) + "00" : text_field("ustar  ", 8);
    // The checksum counts its own field as spaces.
    std::string whole =
        text_field(start + std::string(8, ' ') + type + text_field("", name_bytes) + magic + owner,
                   block_bytes);
    const unsigned sum =
        std::accumulate(whole.begin(), whole.end(), 0U,
                        [](unsigned total, char byte) { return total + (byte & 0xff); });
    return whole.replace(start.size(), 7, number_field(sum, 7));
}

} // namespace

std::string header(const std::string& name, uint64_t size, const std::string& owner)
{
    std::string records;
    if (const size_t length = name.size() + 1; name.size() > name_bytes)
        records = block(long_name, "././@LongLink", length, {}) + name + '\0' + padding(length);
    return records + block(plain_file, name, size, owner);
}

std::string comment(size_t bytes)
{
    const size_t size = bytes - block_bytes;
    std::string content = std::to_string(size) + " comment=";
    content.resize(size - 1, ' ');
    return block(extended_header, "comment", size, {}) + content + '\n';
}

std::string padding(uint64_t size)
{
    return text_field("", -size % block_bytes);
}

} // namespace gr::softfec::tar
