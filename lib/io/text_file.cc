// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/text_file.h"

#include "base/reject.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <memory>
#include <string_view>

namespace gr::softfec {
namespace {

using namespace std::string_view_literals;

struct encoding {
    std::string_view mark;
    size_t unit;
    bool big_endian;
};

encoding encoding_of(std::string_view bytes)
{
    constexpr std::array<encoding, 5> marked{{{"\xff\xfe\0\0"sv, 4, false},
                                              {"\0\0\xfe\xff"sv, 4, true},
                                              {"\xff\xfe", 2, false},
                                              {"\xfe\xff", 2, true},
                                              {"\xef\xbb\xbf", 1, false}}};
    for (const encoding& candidate : marked)
        if (bytes.substr(0, candidate.mark.size()) == candidate.mark)
            return candidate;
    // Without a mark, UTF-16 shows in the zero byte of its first, ASCII, character.
    if (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0'))
        return {"", 2, bytes[0] == '\0'};
    return {"", 1, false};
}

char to_ascii(uint32_t code_point)
{
    if (code_point == 0xa0 || code_point == 0xfeff || code_point == 0x3000 ||
        code_point == 0x202f || (code_point >= 0x2000 && code_point <= 0x200b))
        return ' ';
    if (code_point == 0x2212 || code_point == 0x2013)
        return '-';
    return code_point < 0x80 ? static_cast<char>(code_point) : '?';
}

/// Takes one character off the front. A stray high byte is taken as Latin-1.
uint32_t take_code_point(std::string_view& bytes, const encoding& form)
{
    const auto byte = [&](size_t i) -> uint32_t {
        return i < bytes.size() ? static_cast<uint8_t>(bytes[i]) : 0;
    };
    const auto continues = [&](size_t i) { return (byte(i) & 0xc0) == 0x80; };
    uint32_t code_point = 0;
    size_t length = form.unit;
    for (size_t i = 0; i < form.unit; ++i)
        code_point = code_point << 8 | byte(form.big_endian ? i : form.unit - 1 - i);
    if (form.unit == 1 && code_point >= 0xc2 && continues(1)) {
        length = code_point >= 0xe0 && continues(2) ? 3 : 2;
        code_point &= 0x1f;
        for (size_t i = 1; i < length; ++i)
            code_point = code_point << 6 | (byte(i) & 0x3f);
    }
    bytes.remove_prefix(std::min(length, bytes.size()));
    return code_point;
}

} // namespace

std::string read_file(const std::string& path, size_t max_bytes)
{
    const std::unique_ptr<FILE, int (*)(FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
    std::string bytes;
    std::array<char, 65536> part{};
    while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
        bytes.append(part.data(), std::fread(part.data(), 1, part.size(), file.get()));
        if (bytes.size() > max_bytes)
            reject(path, " is larger than the limit of ", max_bytes >> 20, " MB");
    }
    if (!file || std::ferror(file.get()) != 0)
        reject("cannot read ", path, ": ", std::strerror(errno));
    return bytes;
}

std::string plain_text(std::string bytes)
{
    const encoding form = encoding_of(bytes);
    std::string_view rest = std::string_view(bytes).substr(form.mark.size());
    // The text is never longer than what has been read, so it can take the bytes' place.
    size_t length = 0;
    for (char previous = 0; !rest.empty();) {
        const char letter = to_ascii(take_code_point(rest, form));
        if (letter != '\n' || previous != '\r')
            bytes[length++] = letter == '\r' ? '\n' : letter;
        previous = letter;
    }
    bytes.resize(length);
    return bytes;
}

} // namespace gr::softfec
