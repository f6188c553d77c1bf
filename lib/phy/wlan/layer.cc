// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/wlan/layer.h"

#include "base/reject.h"
#include "phy/layer_parts.h"
#include "phy/wlan/format/mode_changes.h"

#include <gnuradio/softfec/wlan/transmitter.h>

namespace gr::softfec::wlan {
namespace {

using kind = option::kind;

std::vector<std::string> bandwidths()
{
    return {"5", "10", "20", "40", "80"};
}

struct sending_settings : mode_changes {
    bool append_fcs = true;
    double sample_rate = 0;
};

void add_decoders(option_table<receiver_settings>& table)
{
    table.add("ldpc_iterations", &receiver_settings::ldpc_iterations, "The most for a codeword.")
        .within(1, 1000)
        .not_on_command_line()
        .advanced();
    table
        .add({"conv_decoder", kind::text, "The rule for convolutionally coded data.", "viterbi"},
             [](const options& given, receiver_settings& settings) {
                 settings.conv_rule = conv::parse_decoding_rule(given.text("conv_decoder", ""));
             })
        .among({"viterbi", "bcjr", "max-log", "sum-product", "auto"})
        .advanced();
    table
        .add({"conv_method", kind::text, "That of the sum-product decoder.", "auto"},
             [](const options& given, receiver_settings& settings) {
                 settings.conv_method = conv::parse_method(given.text("conv_method", ""));
             })
        .among({"auto", "fixed", "single-punctured", "switching", "ensemble"})
        .spelled("method")
        .advanced();
    phy::add_simd(table, &receiver_settings::simd);
}

option_table<receiver_settings> receiving_table()
{
    using settings = receiver_settings;
    option_table<settings> table;
    table.add("sample_rate", &settings::input_rate, "By default the bandwidth.")
        .by_default("")
        .in("Hz")
        .not_on_command_line();
    table.add("bandwidth", &settings::bandwidth_mhz, "That of the channel.")
        .in("MHz")
        .among(bandwidths());
    add_decoders(table);
    table
        .add("antennas", &settings::antennas,
             "They share a clock; two streams need two. A block takes as many as are connected.")
        .within(1, max_antennas)
        .not_on_command_line()
        .advanced();
    table
        .add("offset", &settings::offsets_hz,
             "Where the channel lies in the input; several decode several channels.")
        .by_default("0")
        .in("Hz")
        .advanced();
    table.add("mirror", &settings::mirror, "I and Q are swapped.").advanced();
    table
        .add("keep_bad", &settings::keep_bad,
             "Also gives out frames whose FCS fails, and marks all with fcs_ok.")
        .advanced();
    table
        .add(
            "effort", &settings::effort,
            "The work for packets that nearly decode: 1 is about a third of a core, and 0 is none.")
        .within(0, 1000)
        .advanced();
    phy::add_threads(table, &settings::threads,
                     "How many share the packets; the result does not depend on that.");
    return table;
}

option_table<sending_settings> make_sending_table()
{
    using parts = mode_changes;
    option_table<sending_settings> table;
    const auto add = [&](const char* name, auto member, const char* help) -> option& {
        return table.add(name, member, help).per_frame();
    };
    add("bandwidth", &parts::bandwidth_mhz, "That of the channel.")
        .by_default("20")
        .in("MHz")
        .among(bandwidths());
    add("format", &parts::format, "legacy, ht, vht, he, or dsss for 802.11b.")
        .by_default("ht")
        .spelled("packet_format");
    add("mcs", &parts::mcs,
        "Up to 7; 9 for VHT; 11 for HE; 3 for dsss; from 8 for HT with two streams.")
        .by_default("0")
        .within(0, 15);
    add("streams", &parts::streams, "Two go to two antennas.").by_default("1").among({"1", "2"});
    add("stbc", &parts::stbc, "Codes one stream over two antennas.");
    add("short_preamble", &parts::short_preamble, "That of 802.11b.");
    add("coding", &parts::coding, "bcc or ldpc; by default ldpc only for HE.");
    add("short_guard", &parts::short_guard, "A guard interval of 0.4 us, in HT and VHT.");
    add("aggregated", &parts::aggregated, "An HT packet holds an A-MPDU.").not_on_command_line();
    add("guard_us", &parts::guard_us, "For HE: 0.8, 1.6, or by default 3.2.")
        .in("us")
        .spelled("guard");
    add("ltf", &parts::ltf_size, "The size of the HE-LTF.").among({"1", "2", "4"});
    add("extension_us", &parts::extension_us, "The extension after an HE packet.")
        .in("us")
        .within(0, 16)
        .spelled("extension");
    add("midambles", &parts::midamble_period, "HE trains again after so many symbols; 0 is never.")
        .among({"0", "10", "20"});
    table.add("append_fcs", &sending_settings::append_fcs, "Adds the check sequence to each frame.")
        .not_on_command_line();
    table.add("sample_rate", &sending_settings::sample_rate, "By default the bandwidth.")
        .by_default("")
        .in("Hz")
        .not_on_command_line();
    return table;
}

const option_table<sending_settings>& sending_table()
{
    static const option_table<sending_settings> table = make_sending_table();
    return table;
}

phy::field_list fields_of_mode(frame& typed)
{
    const packet_mode& mode = typed.mode;
    phy::field_list fields;
    fields.reserve(14);
    fields.insert(fields.end(), {{"format", to_string(mode.format)},
                                 {"mcs", int64_t{mode.mcs}},
                                 {"coding", to_string(mode.coding)},
                                 {"bandwidth", int64_t{mode.bandwidth_mhz}},
                                 {"rate_mbps", std::round(100 * megabits_per_second(mode)) / 100}});
    if (mode.format == packet_format::dsss) {
        fields.push_back({"short_preamble", mode.short_preamble});
        return fields;
    }
    fields.insert(fields.end(), {{"guard_us", guard_ns(mode) / 1e3},
                                 {"short_guard", mode.short_guard},
                                 {"aggregated", mode.aggregated},
                                 {"streams", int64_t{mode.streams}},
                                 {"stbc", mode.stbc}});
    fields.push_back({"subcarriers", std::move(typed.subcarriers)});
    if (mode.format == packet_format::he)
        fields.insert(fields.end(), {{"ltf", int64_t{mode.he.ltf_size}},
                                     {"extension_us", int64_t{mode.he.extension_us}},
                                     {"midambles", int64_t{mode.midamble_period}}});
    return fields;
}

phy::frame layer_frame(frame typed)
{
    phy::field_list fields{{"snr_db", double{typed.snr_db}}, {"cfo_hz", double{typed.cfo_hz}}};
    if (typed.mode.format != packet_format::dsss)
        fields.push_back({"channel", std::move(typed.channel)});
    if (typed.offset_hz != 0)
        fields.push_back({"offset_hz", typed.offset_hz});
    if (typed.fcs_ok)
        fields.push_back({"fcs_ok", *typed.fcs_ok});
    phy::field_list of_mode = fields_of_mode(typed);
    return {std::move(typed.bytes), typed.sample,      typed.samples,
            typed.input_rate,       std::move(fields), std::move(of_mode)};
}

class antenna_receiver : public phy::receiver
{
public:
    explicit antenna_receiver(receiver_settings settings)
        : d_settings(std::move(settings)), d_typed(std::make_unique<wlan::receiver>(d_settings))
    {
    }

    std::vector<phy::frame> push(const std::vector<const std::complex<float>*>& samples,
                                 size_t count) override
    {
        return phy::converted(d_typed->push_by_antenna(samples, count), layer_frame);
    }

    std::vector<phy::frame> flush() override
    {
        return phy::converted(d_typed->flush(), layer_frame);
    }
    phy::counter_map counters() const override { return d_typed->counters(); }
    int antennas() const override { return d_settings.antennas; }
    int threads() const override { return d_settings.threads; }

    void use_antennas(int count) override
    {
        if (std::exchange(d_settings.antennas, count) != count)
            d_typed = std::make_unique<wlan::receiver>(d_settings);
    }

private:
    receiver_settings d_settings;
    std::unique_ptr<wlan::receiver> d_typed;
};

class packet_transmitter : public phy::burst_transmitter
{
public:
    packet_transmitter(const packet_mode& mode, bool append_fcs, double sample_rate)
        : d_mode(mode), d_append_fcs(append_fcs)
    {
        validate(mode);
        const double rate = sample_rate != 0 ? sample_rate : 1e6 * mode.bandwidth_mhz;
        d_typed.set_sample_rate(rate);
        wlan::transmitter trial; // which rejects a rate that is too low for the mode
        trial.set_sample_rate(rate);
        trial.transmit_by_antenna({{0}}, mode);
    }

    int antennas() const override { return space_time_streams(d_mode); }

private:
    phy::sample_vector burst_of(const byte_string& bytes, const options& changes) override
    {
        const packet_mode mode = with_options(d_mode, changes);
        validate(mode);
        if (space_time_streams(mode) > antennas())
            reject("its mode needs two antennas, and the block has one output");
        auto packet = d_typed.transmit_by_antenna({d_append_fcs ? with_fcs(bytes) : bytes}, mode);
        phy::sample_vector burst = std::move(packet.front());
        const size_t length = burst.size();
        if (packet.size() > 1)
            burst.insert(burst.end(), packet.back().begin(), packet.back().end());
        burst.resize(length * antennas());
        return burst;
    }

    wlan::transmitter d_typed;
    packet_mode d_mode;
    bool d_append_fcs;
};

phy::layer description()
{
    phy::layer layer{
        "wlan",
        "Wi-Fi",
        "802.11a/b/g/n/ac/ax",
        {"Decodes 802.11a/b/g/n/ac/ax packets at any level, anywhere in a channel of the given "
         "bandwidth. It gives out each frame whose checksum holds, with its mode, SNR, frequency "
         "offset and channel estimate.",
         receiving_table().declared(),
         [](const phy::arguments& given) { return layer_receiver(settings_from(given.values)); }},
        {"Sends each frame as a packet. With two streams or STBC, it has two antennas.",
         sending_table().declared(), [](const phy::arguments& given) {
             const sending_settings settings = sending_table().parse(given.values);
             return layer_transmitter(changed({}, settings), settings.append_fcs,
                                      settings.sample_rate);
         }}};
    layer.drop_reasons.insert(
        layer.drop_reasons.end(),
        {{"no_data", "with no data (sounding)"},
         {"unsupported_format",
          "in an unsupported format (greenfield, HE extended range, PBCC, Wi-Fi 7)"},
         {"unsupported_streams",
          "with several spatial streams: two need a second antenna, and more are not decoded"},
         {"unsupported_bandwidth", "wider than the channel: see --bandwidth"},
         {"unsupported_stbc", "with space-time block coding over more than two antennas"},
         {"unsupported_multi_user", "for or from several users (MU-MIMO or OFDMA)"},
         {"unsupported_dcm", "with dual carrier modulation"}});
    layer.max_antennas = max_antennas;
    layer.has_radiotap = true;
    layer.category = "Wi-Fi";
    layer.place = 0;
    return layer;
}

const bool registered = phy::register_layer(description());

} // namespace

receiver_settings settings_from(const options& given)
{
    const option_table<receiver_settings> table = receiving_table();
    check_options("the Wi-Fi receiver", table.declared(), given);
    return table.parse(given);
}

packet_mode with_options(const packet_mode& mode, const options& changes)
{
    return changed(mode, sending_table().parse(changes));
}

std::unique_ptr<phy::receiver> layer_receiver(const receiver_settings& settings)
{
    return std::make_unique<antenna_receiver>(settings);
}

std::unique_ptr<phy::transmitter> layer_transmitter(const packet_mode& mode, bool append_fcs,
                                                    double sample_rate)
{
    return std::make_unique<packet_transmitter>(mode, append_fcs, sample_rate);
}

} // namespace gr::softfec::wlan
