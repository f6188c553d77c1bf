// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/link/layer.h"

#include "base/names.h"
#include "base/reject.h"
#include "phy/layer_parts.h"

#include <gnuradio/softfec/link/transmitter.h>

namespace gr::softfec::link {
namespace {

using kind = option::kind;

constexpr const char* usual_code = "wifi-1944-1/2";
constexpr std::pair<double, double> samples_per_symbol_range{1.4, 512};

struct sending_settings {
    double sample_rate = receiver_settings().sample_rate;
    double symbol_rate = 0;
    std::string modulation = "qpsk";
    bool interleave = false;
};

option_table<receiver_settings> receiving_table()
{
    option_table<receiver_settings> table;
    phy::add_rates(table, &receiver_settings::sample_rate, &receiver_settings::symbol_rate);
    table
        .add({"codes", kind::codes, "Further codes that bursts may use, beyond the built-in ones."})
        .spelled("code")
        .advanced();
    table
        .add("max_iterations", &receiver_settings::max_iterations,
             "The most that an LDPC decoder spends on a codeword.")
        .within(1, 1000)
        .not_on_command_line()
        .advanced();
    phy::add_simd(table, &receiver_settings::simd);
    phy::add_threads(table, &receiver_settings::threads,
                     "How many share the bursts; the result does not depend on that.");
    table
        .add("decoder", &receiver_settings::decoder,
             "A decoder's settings, such as rule=nms,max_iterations=10, or only its rule. They "
             "serve every code that has them; other codes keep their default.")
        .advanced();
    table
        .add("effort", &receiver_settings::effort,
             "The work for bursts that nearly decode: 1 is up to eight further passes, and 0 is "
             "none.")
        .within(0, 1000)
        .advanced();
    return table;
}

option_table<sending_settings> sending_table()
{
    option_table<sending_settings> table;
    phy::add_rates(table, &sending_settings::sample_rate, &sending_settings::symbol_rate);
    table
        .add({"code", kind::code, "Any that `softfec code list` shows, or a matrix file.",
              usual_code})
        .per_frame();
    table.add("modulation", &sending_settings::modulation, "bpsk, qpsk, or qam16 to qam4096.")
        .per_frame();
    table.add("interleave", &sending_settings::interleave,
              "Spreads the code bits over the whole burst, which gains in fading. That is version "
              "2 of the burst.");
    table
        .add({"other_codes", kind::codes,
              "Those that a frame's metadata may name, beyond the built-in ones."})
        .not_on_command_line()
        .advanced();
    return table;
}

std::vector<code> codes_in(const phy::arguments& given, const std::string& name,
                           std::vector<code> codes = {})
{
    for (const phy::given_code& one : given.codes_of(name))
        codes.push_back(one.object ? code(*one.object) : code(one.spec));
    return codes;
}

class frame_transmitter : public phy::burst_transmitter
{
public:
    frame_transmitter(std::vector<code> codes, modulation scheme, double samples_per_symbol,
                      bool interleaves)
        : d_typed(samples_per_symbol), d_codes(std::move(codes)), d_scheme(scheme)
    {
        if (d_codes.empty())
            reject("the transmitter needs a code");
        d_typed.set_interleaving(interleaves);
        d_typed.transmit({0}, d_codes[0], scheme); // rejects a pair that cannot be sent
    }

    phy::field_list facts() const override { return {{"k", static_cast<int64_t>(d_codes[0].k())}}; }

private:
    const code& code_named(const std::string& name)
    {
        for (const code& known : d_codes)
            if (known.name() == name)
                return known;
        const std::vector<std::string> names = code_names();
        const std::string& exact = names[find_name("code", name, {names.begin(), names.end()})];
        return exact == name ? d_codes.emplace_back(exact) : code_named(exact);
    }

    phy::sample_vector burst_of(const phy::byte_string& bytes, const options& changes) override
    {
        return d_typed.transmit(
            bytes, changes.has("code") ? code_named(changes.text("code", "")) : d_codes[0],
            changes.has("modulation") ? parse_modulation(changes.text("modulation", ""))
                                      : d_scheme);
    }

    link::transmitter d_typed;
    std::vector<code> d_codes;
    modulation d_scheme;
};

std::unique_ptr<phy::receiver> receiver_from(const phy::arguments& given)
{
    receiver_settings settings = receiving_table().parse(given.values);
    settings.codes = codes_in(given, "codes");
    return layer_receiver(settings);
}

std::unique_ptr<phy::transmitter> transmitter_from(const phy::arguments& given)
{
    const sending_settings settings =
        phy::complete_rates(sending_table().parse(given.values), given);
    std::vector<code> codes = codes_in(given, "code");
    if (codes.empty())
        codes.emplace_back(usual_code);
    return layer_transmitter(codes_in(given, "other_codes", codes),
                             parse_modulation(settings.modulation),
                             settings.sample_rate / settings.symbol_rate, settings.interleave);
}

phy::layer description()
{
    phy::layer layer{"link",
                     "link",
                     "softfec's own single-carrier link",
                     {"The matched filter, synchroniser, demapper and decoder in one, for any "
                      "sample rate. It gives out each frame whose CRC holds, with the CRC in its "
                      "last four bytes.",
                      receiving_table().declared(), receiver_from, samples_per_symbol_range},
                     {"Sends each payload as a burst, and adds its CRC.",
                      sending_table().declared(), transmitter_from, samples_per_symbol_range},
                     "burst"};
    layer.drop_reasons.insert(
        layer.drop_reasons.end(),
        {{"unknown_code", "with a code that is not built in: give the sender's with --code"},
         {"newer_version", "in the format of a newer softfec"}});
    layer.category = "Link";
    layer.place = 1;
    return layer;
}

const bool registered = phy::register_layer(description());

} // namespace

phy::field_list fields_of(const reception& measured, modulation scheme)
{
    return {{"snr_db", double{measured.snr_db}},
            {"cfo_hz", double{measured.cfo_hz}},
            {"clock_ppm", double{measured.clock_ppm}},
            {"modulation", to_string(scheme)}};
}

phy::frame layer_frame(frame typed)
{
    const reception& measured = typed.measured;
    return {std::move(typed.bytes),
            measured.sample,
            measured.samples,
            measured.sample_rate,
            fields_of(measured, typed.scheme),
            {{"format", std::string("link")},
             {"mcs", static_cast<int64_t>(bits_per_symbol(typed.scheme))},
             {"coding", typed.coding},
             {"code", typed.code}}};
}

std::unique_ptr<phy::receiver> layer_receiver(const receiver_settings& settings)
{
    return std::make_unique<phy::adapted_receiver<receiver, layer_frame>>(settings);
}

std::unique_ptr<phy::transmitter> layer_transmitter(std::vector<code> codes, modulation scheme,
                                                    double samples_per_symbol, bool interleaves)
{
    return std::make_unique<frame_transmitter>(std::move(codes), scheme, samples_per_symbol,
                                               interleaves);
}

} // namespace gr::softfec::link
