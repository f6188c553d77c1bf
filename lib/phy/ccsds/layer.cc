// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/ccsds/layer.h"

#include "phy/ccsds/format.h"
#include "phy/layer_parts.h"

#include <tuple>

namespace gr::softfec::ccsds {
namespace {

using kind = option::kind;

option_table<settings> table_for(bool receives)
{
    option_table<settings> table;
    phy::add_rates(table, &settings::sample_rate, &settings::symbol_rate);
    table
        .add({"modulation", kind::text, "With none, the real parts are soft symbols.", "bpsk"},
             [](const options& given, settings& link) {
                 link.scheme = parse_modulation(given.text("modulation", ""));
             })
        .among({"bpsk", "qpsk", "oqpsk", "fsk", "none"});
    table
        .add("offset", &settings::offset,
             receives ? "Roughly where the carrier lies; by default the strongest signal is taken."
                      : "Where the carrier lies; by default at zero.")
        .in("Hz")
        .advanced();
    table.add(
        {"code", kind::code, "A convolutional, LDPC or turbo code, or none.", settings().code});
    table.add({"outer", kind::code,
               "A Reed-Solomon code, or none. By default rs-255-223, but none after an LDPC or "
               "turbo code."});
    option& length = table
                         .add("frame_bytes", &settings::frame_bytes,
                              "The frame without its parity, from which interleaving and "
                              "shortening follow; 0 takes the code's own.")
                         .within(0, most_frame_bytes);
    if (!receives)
        length.not_on_command_line(); // every layer has it there
    table.add("differential", &settings::differential, "The bits are precoded (NRZ-M).");
    table.add("randomiser", &settings::randomiser, "Its period, or 0 for none.")
        .in("bits")
        .among({"255", "131071", "0"})
        .set_by({"no_randomiser", "0", "There is no randomiser."})
        .set_by({"long_randomiser", "131071", "The randomiser is that of 131071 bits."});
    table
        .add("marker", &settings::marker,
             "In hexadecimal, or none for whole codewords from the first symbol on. By default "
             "the code's usual one.")
        .advanced();
    table.add("marker_in_frame", &settings::marker_in_frame, "The frame begins with its marker.");
    phy::add_threads(table, &settings::threads, "A receiver uses up to two.");
    return table;
}

settings settings_from(const option_table<settings>& table, const phy::arguments& given)
{
    settings link = phy::complete_rates(table.parse(given.values), given);
    for (const phy::given_code& one : given.codes_of("code"))
        std::tie(link.code, link.code_object) = std::tie(one.spec, one.object);
    for (const phy::given_code& one : given.codes_of("outer"))
        std::tie(link.outer, link.outer_object) = std::tie(one.spec, one.object);
    return link;
}

phy::frame layer_frame(frame typed)
{
    return {std::move(typed.data),
            typed.sample,
            typed.samples,
            typed.sample_rate,
            {{"cfo_hz", typed.cfo_hz},
             {"format", std::string("ccsds")},
             {"has_fcs", false},
             {"corrected_bytes", int64_t{typed.corrected_bytes}}}};
}

class hinting_receiver : public phy::adapted_receiver<ccsds::receiver, layer_frame>
{
public:
    using adapted_receiver::adapted_receiver;

    phy::hint_map hints() const override { return typed().hints(); }
};

class frame_transmitter : public phy::adapted_transmitter<ccsds::transmitter>
{
public:
    explicit frame_transmitter(const settings& link) : adapted_transmitter(link) {}

    phy::field_list facts() const override
    {
        return {{"frame_bytes", static_cast<int64_t>(typed().frame_bytes())},
                {"needs_crc", typed().needs_crc()}};
    }
};

phy::layer description()
{
    const option_table<settings> receiving = table_for(true);
    const option_table<settings> sending = table_for(false);
    phy::layer layer{
        "ccsds",
        "CCSDS",
        "spacecraft telemetry",
        {"Finds the carrier, the symbol clock and the frames of CCSDS telemetry. It gives out each "
         "frame that its code vouches for, without its parity. Real samples are audio.",
         receiving.declared(),
         [receiving](const phy::arguments& given) {
             return layer_receiver(settings_from(receiving, given));
         },
         {1.4, 1024}},
        {"Sends whole frames as one unbroken signal. The last few symbols leave with the next "
         "frame, or at the end.",
         sending.declared(),
         [sending](const phy::arguments& given) {
             return layer_transmitter(settings_from(sending, given));
         },
         {2, 1024}},
        "marker",
        {{"bad_fcs", "before a frame that could not be corrected"},
         {"truncated", "before a frame that the end of the input cut off"}}};
    layer.usual_gap = 0;
    layer.takes_real_samples = true;
    layer.category = "Satellites";
    layer.place = 2;
    return layer;
}

const bool registered = phy::register_layer(description());

} // namespace

std::unique_ptr<phy::receiver> layer_receiver(const settings& link)
{
    return std::make_unique<hinting_receiver>(link);
}

std::unique_ptr<phy::transmitter> layer_transmitter(const settings& link)
{
    return std::make_unique<frame_transmitter>(link);
}

} // namespace gr::softfec::ccsds
