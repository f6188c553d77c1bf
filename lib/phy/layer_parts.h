// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "base/worker_pool.h"
#include "phy/layer.h"

#include <gnuradio/softfec/instruction_set.h>

// What the built-in layers share in their descriptions: common options, and the adapters from
// their typed classes.

namespace gr::softfec::phy {

/// The options sample_rate and symbol_rate. Call `complete_rates` on what the table parses.
template <class Settings, class Owner>
void add_rates(option_table<Settings>& table, double Owner::*sample_rate,
               double Owner::*symbol_rate)
{
    table.add("sample_rate", sample_rate, "That of the samples.").in("Hz").not_on_command_line();
    table.add("symbol_rate", symbol_rate, "By default half the sample rate.")
        .by_default("")
        .in("Hz");
}

template <class Settings>
Settings complete_rates(Settings settings, const arguments& given)
{
    if (!given.values.has("symbol_rate") || settings.symbol_rate == 0)
        settings.symbol_rate = settings.sample_rate / 2;
    return settings;
}

template <class Settings, class Owner>
void add_threads(option_table<Settings>& table, int Owner::*threads, const std::string& help)
{
    table.add("threads", threads, help)
        .within(1, worker_pool::max_threads)
        .not_on_command_line()
        .advanced();
}

template <class Settings, class Owner>
void add_simd(option_table<Settings>& table, instruction_set Owner::*simd)
{
    table
        .add({"simd", option::kind::text,
              "The instruction set: auto, or one of instruction_sets().", "auto"},
             [simd](const options& given, Settings& settings) {
                 settings.*simd = parse_instruction_set(given.text("simd", ""));
             })
        .not_on_command_line()
        .advanced();
}

template <class Typed, class Convert>
std::vector<frame> converted(std::vector<Typed> typed, const Convert& frame_of)
{
    std::vector<frame> frames;
    frames.reserve(typed.size());
    for (Typed& one : typed)
        frames.push_back(frame_of(std::move(one)));
    return frames;
}

/// For a typed receiver with one antenna.
template <class Typed, auto frame_of>
class adapted_receiver : public receiver
{
public:
    template <class Settings, class... More>
    explicit adapted_receiver(const Settings& settings, const More&... more)
        : d_typed(settings, more...), d_threads(settings.threads)
    {
    }

    std::vector<frame> push(const std::vector<const std::complex<float>*>& samples,
                            size_t count) override
    {
        return converted(d_typed.push(samples.front(), count), frame_of);
    }

    std::vector<frame> flush() override { return converted(d_typed.flush(), frame_of); }
    counter_map counters() const override { return d_typed.counters(); }
    int threads() const override { return d_threads; }

protected:
    const Typed& typed() const { return d_typed; }

private:
    Typed d_typed;
    int d_threads;
};

/// For a typed transmitter of an unbroken signal.
template <class Typed>
class adapted_transmitter : public transmitter
{
public:
    template <class... Settings>
    explicit adapted_transmitter(const Settings&... settings) : d_typed(settings...)
    {
    }

    size_t enqueue(const byte_string& bytes, const options& /*changes*/) override
    {
        return d_typed.enqueue(bytes);
    }

    size_t enqueue_end() override { return d_typed.enqueue_end(); }
    sample_vector dequeue(size_t samples) override { return d_typed.dequeue(samples); }

protected:
    Typed& typed() { return d_typed; }
    const Typed& typed() const { return d_typed; }

private:
    Typed d_typed;
};

} // namespace gr::softfec::phy
