// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/dvbs2/layer.h"

#include "phy/layer_parts.h"

namespace gr::softfec::dvbs2 {
namespace {

constexpr double last_gold_code = 262141; // EN 302 307-1, 5.5.4

struct receiving_settings : signal {
    std::optional<uint8_t> stream{};
};

struct sending_settings : signal, mode {
    double roll_off = 0.35;
};

template <class Settings>
void add_carrier(option_table<Settings>& table, const std::string& offset_help)
{
    table.add("offset", &signal::offset, offset_help).in("Hz").advanced();
    table.add("gold_code", &signal::gold_code, "That of the scrambler.")
        .within(0, last_gold_code)
        .advanced();
}

option_table<receiving_settings> receiving_table()
{
    option_table<receiving_settings> table;
    phy::add_rates(table, &signal::sample_rate, &signal::symbol_rate);
    add_carrier(table, "The carrier is searched for within 0.3 symbol rates of this.");
    table
        .add("stream", &receiving_settings::stream,
             "Which of several input streams to follow; by default the first that is seen.")
        .within(0, 255)
        .advanced();
    phy::add_threads(table, &signal::threads, "The receiver uses up to two.");
    return table;
}

option_table<sending_settings> sending_table()
{
    option_table<sending_settings> table;
    phy::add_rates(table, &signal::sample_rate, &signal::symbol_rate);
    table.add({"modcod", option::kind::text,
               "The modulation and code rate, from qpsk-1/4 to 32apsk-9/10.", "qpsk-1/2"},
              [](const options& given, sending_settings& settings) {
                  settings.modcod = parse_modcod(given.text("modcod", ""));
              });
    table.add("short", &mode::is_short, "A frame has 16200 bits, and not 64800.")
        .spelled("short_frames");
    table.add("pilots", &mode::has_pilots, "The frames have pilots.")
        .set_by({"no_pilots", "false", "The frames have no pilots."});
    table.add("roll_off", &sending_settings::roll_off, "That of the pulses.")
        .among({"0.35", "0.25", "0.2"});
    add_carrier(table, "Where the carrier lies.");
    return table;
}

phy::frame layer_frame(frame typed)
{
    return {std::move(typed.data),
            typed.sample,
            typed.samples,
            typed.sample_rate,
            {{"cfo_hz", typed.cfo_hz},
             {"format", std::string("dvbs2")},
             {"has_fcs", false},
             {"modcod", typed.sent_as.name()},
             {"short", typed.sent_as.is_short},
             {"pilots", typed.sent_as.has_pilots},
             {"transport_stream", typed.is_transport_stream},
             {"snr_db", typed.snr_db},
             {"iterations", int64_t{typed.iterations}}}};
}

/// A change of the mode holds for the frames from then on.
class stream_transmitter : public phy::adapted_transmitter<dvbs2::transmitter>
{
public:
    stream_transmitter(const signal& link, const mode& first, double roll_off)
        : adapted_transmitter(link, first, roll_off)
    {
    }

    size_t enqueue(const phy::byte_string& bytes, const options& changes) override
    {
        if (changes.has("modcod"))
            typed().set_mode(sending_table().parse(changes));
        return typed().enqueue(bytes);
    }
};

phy::layer description()
{
    phy::layer layer{
        "dvbs2",
        "DVB-S2",
        "a transport stream by satellite",
        {"Reads the MODCOD from each frame. For each frame that its BCH code vouches for, it gives "
         "out the whole packets of the transport stream, or the baseband frame of a generic "
         "stream.",
         receiving_table().declared(),
         [](const phy::arguments& given) {
             const auto settings =
                 phy::complete_rates(receiving_table().parse(given.values), given);
             return layer_receiver(settings, settings.stream);
         },
         {1.4, 256}},
        {"Sends whole transport-stream packets of 188 bytes as one unbroken signal. What fills no "
         "frame leaves with the next packets, or at the end.",
         sending_table().declared(),
         [](const phy::arguments& given) {
             const auto settings = phy::complete_rates(sending_table().parse(given.values), given);
             return layer_transmitter(settings, settings, settings.roll_off);
         },
         {1.4, 1024}},
        "header",
        {{"bad_fcs", "of a frame that could not be corrected"},
         {"bad_header", "of a frame with a baseband header that makes no sense"},
         {"truncated", "of a frame that the end of the input cut off"},
         {"dummy_frames", "of a dummy frame"},
         {"unsupported_modcod", "with a reserved MODCOD"},
         {"other_stream", "of another input stream: see --stream"}}};
    layer.usual_gap = 0;
    layer.category = "Satellites";
    layer.place = 3;
    return layer;
}

const bool registered = phy::register_layer(description());

} // namespace

std::unique_ptr<phy::receiver> layer_receiver(const signal& link, std::optional<uint8_t> stream)
{
    return std::make_unique<phy::adapted_receiver<receiver, layer_frame>>(link, stream);
}

std::unique_ptr<phy::transmitter> layer_transmitter(const signal& link, const mode& first,
                                                    double roll_off)
{
    return std::make_unique<stream_transmitter>(link, first, roll_off);
}

} // namespace gr::softfec::dvbs2
