// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/sigmf_captures.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <ctime>

namespace gr::softfec {
namespace {

constexpr int64_t second = 1000000000;

/// A clock that is past 2001 was set; others count from power-up.
constexpr int64_t earliest_utc_ns = second * second;

std::string datetime_of(int64_t time_ns)
{
    const std::time_t whole = time_ns / second;
    std::tm parts{};
    ::gmtime_r(&whole, &parts);
    std::array<char, 32> text{};
    const size_t length = std::strftime(text.data(), text.size(), "%Y-%m-%dT%H:%M:%S.", &parts);
    return std::string(text.data(), length) + std::to_string(second + time_ns % second).substr(1) +
           'Z';
}

std::string shortest_text_of(double value)
{
    std::array<char, 32> text{};
    return {text.begin(), std::to_chars(text.begin(), text.end(), value).ptr};
}

int64_t rounded_count(double value)
{
    return std::llround(std::clamp(value, 0.0, 0x1p62));
}

} // namespace

sigmf_captures::sigmf_captures(std::optional<double> sample_rate,
                               std::optional<double> frequency_hz)
    : d_rate(sample_rate), d_captures{{0, frequency_hz}}
{
}

void sigmf_captures::begin(uint64_t start, std::optional<int64_t> time_ns,
                           std::optional<double> frequency_hz)
{
    if (d_captures.back().start != start)
        d_captures.push_back({start, d_captures.back().frequency_hz});
    capture& last = d_captures.back();
    if (frequency_hz.value_or(0) != 0)
        last.frequency_hz = frequency_hz;
    if (!time_ns)
        return;
    last.time_ns = time_ns;
    if (!d_rate || *d_rate <= 0)
        return;
    if (!d_origin_ns)
        d_origin_ns = *time_ns - rounded_count(static_cast<double>(start) * second / *d_rate);
    if (start != 0)
        last.global_index =
            rounded_count(static_cast<double>(*time_ns - *d_origin_ns) * *d_rate / second);
}

std::string sigmf_captures::to_json(size_t most_bytes) const
{
    std::string entries;
    for (const capture& one : d_captures) {
        std::string entry = entries.empty() ? "\n" : ",\n";
        entry += R"(    {"core:sample_start": )" + std::to_string(one.start);
        if (one.frequency_hz)
            entry += R"(, "core:frequency": )" + shortest_text_of(*one.frequency_hz);
        if (one.time_ns && *one.time_ns >= earliest_utc_ns)
            entry += R"(, "core:datetime": ")" + datetime_of(*one.time_ns) + '"';
        if (one.global_index)
            entry += R"(, "core:global_index": )" + std::to_string(*one.global_index);
        if (entries.size() + entry.size() >= most_bytes)
            break;
        entries += entry + '}';
    }
    return entries;
}

} // namespace gr::softfec
