// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/layer_pdu.h"

#include "base/reject.h"

#include <algorithm>
#include <deque>

namespace gr::softfec {
namespace {

struct field_to_pmt {
    pmt::pmt_t operator()(bool value) const { return pmt::from_bool(value); }
    pmt::pmt_t operator()(int64_t value) const { return pmt::from_long(value); }
    pmt::pmt_t operator()(double value) const { return pmt::from_double(value); }
    pmt::pmt_t operator()(const std::string& value) const { return pmt::mp(value); }

    pmt::pmt_t operator()(const std::vector<int16_t>& values) const
    {
        return pmt::init_s16vector(values.size(), values);
    }

    pmt::pmt_t operator()(const phy::sample_vector& values) const
    {
        return pmt::init_c32vector(values.size(), values);
    }
};

pdu_entries with_fields(pdu_entries entries, const phy::field_list& fields)
{
    for (const phy::field& one : fields)
        entries.emplace_back(one.name, std::visit(field_to_pmt(), one.value));
    return entries;
}

/// Making an entry costs four allocations, so frames with equal fields share theirs.
pmt::pmt_t shared_entries(const phy::field_list& fields)
{
    constexpr size_t most_kept = 32;
    thread_local std::deque<std::pair<phy::field_list, pmt::pmt_t>> known;
    for (const auto& [kept, entries] : known)
        if (kept == fields)
            return entries;
    known.resize(std::min(known.size(), most_kept - 1));
    return known.emplace_front(fields, put_before(with_fields({}, fields), pmt::make_dict()))
        .second;
}

std::string text_in(const pmt::pmt_t& value, const option& wanted)
{
    using kind = option::kind;
    if (wanted.type == kind::flag)
        return pmt::to_bool(value) ? "true" : "false";
    if (wanted.type == kind::integer)
        return std::to_string(pmt::to_long(value));
    return wanted.type == kind::number ? text_of(pmt::to_double(value))
                                       : pmt::symbol_to_string(value);
}

} // namespace

pmt::pmt_t metadata_of(const phy::frame& frame)
{
    return put_before(with_fields({{"sample", pmt::from_uint64(frame.sample)},
                                   {"samples", pmt::from_uint64(frame.samples)},
                                   {"sample_rate", pmt::from_double(frame.sample_rate)}},
                                  frame.fields),
                      shared_entries(frame.recurring_fields));
}

pmt::pmt_t pdu_of(const phy::frame& frame)
{
    return pmt::cons(metadata_of(frame), pmt::init_u8vector(frame.data.size(), frame.data));
}

options changes_in(const pdu_metadata& metadata, const phy::layer& layer)
{
    options changes;
    for (const option& one : layer.sending.options)
        if (const pmt::pmt_t value = one.is_per_frame ? metadata[one.name.c_str()] : nullptr) {
            changes.set(one.name, text_in(value, one));
            one.check(changes);
        }
    return changes;
}

} // namespace gr::softfec
