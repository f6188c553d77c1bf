// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/flow/capture_tags.h"

#include "blocks/flow/frame_pdu.h"

#include <algorithm>
#include <cmath>

namespace gr::softfec {
namespace {

constexpr int64_t second = 1000000000;

/// pcap ends here, in the year 2106.
constexpr double latest_second = 4294967295;

/// More tags than this do not lie within one packet.
constexpr size_t max_marks = 65536;

std::optional<double> number_of(const pmt::pmt_t& value)
{
    if (pmt::is_uint64(value))
        return static_cast<double>(pmt::to_uint64(value));
    if (pmt::is_integer(value) || pmt::is_real(value))
        return pmt::to_double(value);
    return std::nullopt;
}

template <class Marks, class Value>
void add_mark(Marks& marks, uint64_t sample, const std::optional<Value>& value)
{
    if (value)
        marks.emplace_back(sample, *value);
    if (marks.size() > max_marks)
        marks.pop_front();
}

template <class Marks>
const typename Marks::value_type* mark_for(const Marks& marks, uint64_t sample)
{
    const auto after =
        std::upper_bound(marks.begin(), marks.end(), sample,
                         [](uint64_t at, const auto& mark) { return at < mark.first; });
    return after == marks.begin() ? nullptr : &*(after - 1);
}

pmt::pmt_t with_entry(const pmt::pmt_t& pdu, const pmt::pmt_t& key, const pmt::pmt_t& value)
{
    return pmt::cons(pmt::acons(key, value, pmt::car(pdu)), pmt::cdr(pdu));
}

} // namespace

const pmt::pmt_t& time_key()
{
    static const pmt::pmt_t key = pmt::mp("rx_time");
    return key;
}

const pmt::pmt_t& frequency_key()
{
    static const pmt::pmt_t key = pmt::mp("rx_freq");
    return key;
}

pmt::pmt_t to_time_tuple(int64_t nanoseconds)
{
    return pmt::make_tuple(pmt::from_uint64(nanoseconds / second),
                           pmt::from_double(static_cast<double>(nanoseconds % second) / second));
}

std::optional<int64_t> nanoseconds_of(const pmt::pmt_t& time_tuple)
{
    if (!time_tuple || !pmt::is_tuple(time_tuple) || pmt::length(time_tuple) != 2)
        return std::nullopt;
    const double whole = number_of(pmt::tuple_ref(time_tuple, 0)).value_or(-1);
    const double fraction = number_of(pmt::tuple_ref(time_tuple, 1)).value_or(-1);
    if (!(whole >= 0 && fraction >= 0 && whole + fraction < latest_second))
        return std::nullopt;
    return static_cast<int64_t>(whole) * second +
           std::llround((whole - std::floor(whole) + fraction) * second);
}

std::optional<double> hertz_of(const pmt::pmt_t& frequency)
{
    const auto hertz = frequency ? number_of(frequency) : std::nullopt;
    return hertz && std::isfinite(*hertz) ? hertz : std::nullopt;
}

void capture_timeline::note(uint64_t sample, const tag_t& tag)
{
    if (tag.key == time_key())
        add_mark(d_times, sample, nanoseconds_of(tag.value));
    else if (tag.key == frequency_key())
        add_mark(d_frequencies, sample, hertz_of(tag.value));
}

pmt::pmt_t capture_timeline::stamped(const pmt::pmt_t& pdu) const
{
    if (d_times.empty() && d_frequencies.empty())
        return pdu;
    const pdu_metadata metadata(pdu);
    const uint64_t sample = pmt::to_uint64(metadata["sample"]);
    pmt::pmt_t result = pdu;
    if (const auto* tuned = mark_for(d_frequencies, sample))
        result = with_entry(result, frequency_key(), pmt::from_double(tuned->second));
    if (const auto* timed = mark_for(d_times, sample)) {
        const double later =
            static_cast<double>(sample - timed->first) / pmt::to_double(metadata["sample_rate"]);
        result = with_entry(
            result, time_key(),
            to_time_tuple(timed->second + std::llround(std::min(later, latest_second) * second)));
    }
    return result;
}

pmt::pmt_t stamped_like(const pmt::pmt_t& origin, pmt::pmt_t pdu)
{
    const pdu_metadata metadata(origin);
    if (const auto frequency = metadata["rx_freq"])
        pdu = with_entry(pdu, frequency_key(), frequency);
    if (const auto time = metadata["rx_time"])
        pdu = with_entry(pdu, time_key(), time);
    return pdu;
}

} // namespace gr::softfec
