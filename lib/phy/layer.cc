// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/layer.h"

#include "base/names.h"
#include "base/reject.h"

#include <algorithm>
#include <list>
#include <tuple>

namespace gr::softfec::phy {
namespace {

std::list<layer>& registry()
{
    static std::list<layer> all;
    return all;
}

template <class Product>
std::unique_ptr<Product> made(const layer::side<Product>& side, const std::string& owner,
                              const arguments& given)
{
    options named = given.values;
    for (const auto& entry : given.codes)
        named.set(entry.first, "");
    check_options(owner, side.options, named);
    for (const option& one : side.options)
        if (one.type == option::kind::code && given.codes_of(one.name).size() > 1)
            reject(owner, " takes one ", one.name);
    return side.make(given);
}

} // namespace

size_t burst_transmitter::enqueue(const byte_string& bytes, const options& changes)
{
    d_bursts.push_back(burst_of(bytes, changes));
    return 1;
}

sample_vector burst_transmitter::dequeue(size_t /*samples*/)
{
    if (d_bursts.empty())
        return {};
    sample_vector first = std::move(d_bursts.front());
    d_bursts.erase(d_bursts.begin());
    return first;
}

std::vector<given_code> arguments::codes_of(const std::string& name) const
{
    if (const auto found = codes.find(name); found != codes.end())
        return found->second;
    return values.has(name) ? std::vector<given_code>{{values.text(name, "")}}
                            : std::vector<given_code>{};
}

bool register_layer(layer description)
{
    registry().push_back(std::move(description));
    registry().sort([](const layer& a, const layer& b) {
        return std::tie(a.place, a.name) < std::tie(b.place, b.name);
    });
    return true;
}

std::vector<const layer*> layers()
{
    std::vector<const layer*> all;
    for (const layer& one : registry())
        all.push_back(&one);
    return all;
}

const layer& layer_named(const std::string& name)
{
    const std::vector<const layer*> all = layers();
    std::vector<std::string_view> names(all.size());
    std::transform(all.begin(), all.end(), names.begin(),
                   [](const layer* one) { return std::string_view(one->name); });
    return *all[find_name("phy", name, names)];
}

std::unique_ptr<receiver> make_receiver(const layer& which, const arguments& given)
{
    return made(which.receiving, "the " + which.title + " receiver", given);
}

std::unique_ptr<transmitter> make_transmitter(const layer& which, const arguments& given)
{
    return made(which.sending, "the " + which.title + " transmitter", given);
}

} // namespace gr::softfec::phy
