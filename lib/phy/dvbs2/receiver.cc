// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/dvbs2/plframe_decoder.h"
#include "phy/dvbs2/symbol_stream.h"

namespace gr::softfec::dvbs2 {
namespace {

constexpr size_t slice = 4096; // places that are searched at once
constexpr int64_t slip = 1;    // tuned: the symbols that a header may lie from the last frame's end

} // namespace

class receiver::stages
{
public:
    stages(const signal& link, std::optional<uint8_t> stream)
        : d_link(link), d_stream(link), d_decoder(link.gold_code), d_reader(stream)
    {
    }

    std::vector<frame> push(const sample* samples, size_t count)
    {
        counters["samples"] += count;
        d_stream.push(samples, count, [this] { advance(d_stream.end() - reach); });
        return std::exchange(d_frames, {});
    }

    std::vector<frame> flush()
    {
        d_stream.flush([this] { advance(d_stream.end() - reach); });
        advance(d_stream.end());
        d_next = d_stream.end();
        lose_track();
        d_reader.restart();
        return std::exchange(d_frames, {});
    }

    std::map<std::string, uint64_t> counters{
        {"samples", 0},      {"preambles", 0}, {"frames", 0},          {"bad_fcs", 0},
        {"bad_header", 0},   {"truncated", 0}, {"dummy_frames", 0},    {"unsupported_modcod", 0},
        {"other_stream", 0}, {"packets", 0},   {"flagged_packets", 0}, {"lost_packets", 0}};

private:
    static constexpr int64_t reach = slice + longest_frame + 2 * header_symbols;

    struct found_header {
        int64_t position;
        header content;
    };

    /// With the mirror image undone. Valid until the next call.
    const sample* view(int64_t first, size_t count)
    {
        const sample* symbols = d_stream.view(first, count);
        if (!d_is_mirrored)
            return symbols;
        d_mirror.resize(count);
        std::transform(symbols, symbols + count, d_mirror.begin(),
                       [](sample x) { return std::conj(x); });
        return d_mirror.data();
    }

    void advance(int64_t until)
    {
        while (d_next < until) {
            if (const auto found = d_expected ? std::exchange(d_expected, std::nullopt) : search())
                take(*found);
            else
                d_next += slice;
        }
        d_stream.forget_before(d_next - 2 * header_symbols);
    }

    void lose_track()
    {
        d_expected.reset();
        d_frequency.reset();
        d_reader.interrupt();
    }

    /// The first header in the next slice, whichever way round the spectrum is.
    std::optional<found_header> search()
    {
        lose_track();
        std::optional<found_header> best;
        bool is_mirrored = d_is_mirrored;
        for (int side = 0; side < 2; ++side, d_is_mirrored = !d_is_mirrored) {
            const double rough = d_stream.frequency_at(d_next + slice) * (d_is_mirrored ? -1 : 1);
            const sample* symbols = view(d_next, slice + header_symbols);
            for (const size_t start : d_headers.likely_starts(symbols, slice, rough)) {
                const found_header one{
                    d_next + static_cast<int64_t>(start),
                    d_headers.read(symbols + start, rough, header_search::widest)};
                // A header that is read a little too early, or mirrored, fits in part.
                const int64_t lead = best ? best->position - one.position : INT64_MAX;
                const auto near = static_cast<int64_t>(header_symbols);
                if (one.content.fit > least_fit &&
                    (lead > near || (lead >= -near && one.content.fit > best->content.fit))) {
                    best = one;
                    is_mirrored = d_is_mirrored;
                }
            }
        }
        d_is_mirrored = is_mirrored;
        return best;
    }

    std::optional<found_header> header_near(int64_t position, double frequency)
    {
        std::optional<found_header> best;
        for (int64_t place = position - slip; place <= position + slip; ++place) {
            const header one = d_headers.read(view(place, header_symbols), frequency, 0);
            if (one.fit > (best ? best->content.fit : least_expected_fit))
                best = {place, one};
        }
        return best;
    }

    void take(const found_header& found)
    {
        const header own =
            header_search::measure(view(found.position, header_symbols), found.content);
        const bool is_dummy = own.announced.modcod == dummy_modcod;
        d_next = found.position + 1;
        ++counters["preambles"];
        if (!is_dummy && !carries_data(own.announced)) {
            ++counters["unsupported_modcod"];
            d_reader.interrupt();
            return;
        }
        const size_t length = frame_layout(own.announced).symbols();
        const int64_t end = found.position + static_cast<int64_t>(length);
        d_expected = header_near(end, d_frequency.value_or(own.frequency));
        if (is_dummy) {
            ++counters["dummy_frames"];
        } else {
            const bool is_followed = d_expected && d_expected->position == end;
            const auto result = d_decoder.decode(
                view(found.position, length + header_symbols), own,
                is_followed ? std::optional(d_expected->content.announced) : std::nullopt,
                d_frequency);
            if (result.bytes.empty()) {
                ++counters[d_stream.sample_at(end) > counters["samples"] + 16 ? "truncated"
                                                                              : "bad_fcs"];
                d_reader.interrupt();
            } else {
                give(result, own.announced, found.position, end);
                d_next = end - header_symbols;
            }
        }
        if (d_expected)
            d_next = d_expected->position;
    }

    void give(const plframe_decoder::result& result, const mode& announced, int64_t first,
              int64_t end)
    {
        d_frequency = result.frequency;
        frame good;
        good.sample = d_stream.sample_at(first);
        good.samples = d_stream.sample_at(end) - good.sample;
        const auto outcome = d_reader.read(result.bytes, good);
        if (outcome != baseband_reader::outcome::good) {
            ++counters[outcome == baseband_reader::outcome::bad_header ? "bad_header"
                                                                       : "other_stream"];
            return;
        }
        good.sent_as = announced;
        good.sample_rate = d_link.sample_rate;
        good.cfo_hz =
            d_link.offset + result.frequency * d_link.symbol_rate * (d_is_mirrored ? -1 : 1);
        good.snr_db = 10 * std::log10(result.snr);
        good.iterations = result.iterations;
        ++counters["frames"];
        counters["packets"] += good.is_transport_stream ? good.data.size() / packet_bytes : 0;
        counters["flagged_packets"] = d_reader.flagged_packets();
        counters["lost_packets"] = d_reader.lost_packets();
        d_frames.push_back(std::move(good));
    }

    signal d_link;
    symbol_stream d_stream;
    header_search d_headers;
    plframe_decoder d_decoder;
    baseband_reader d_reader;
    int64_t d_next = 0;
    std::optional<found_header> d_expected;
    std::optional<double> d_frequency; ///< of the last good frame
    bool d_is_mirrored = false;
    sample_vector d_mirror;
    std::vector<frame> d_frames;
};

receiver::receiver(const signal& link, std::optional<uint8_t> stream)
    : d_stages(std::make_unique<stages>(link, stream))
{
}

receiver::~receiver() = default;

std::vector<frame> receiver::push(const sample* samples, size_t count)
{
    return d_stages->push(samples, count);
}

std::vector<frame> receiver::flush()
{
    return d_stages->flush();
}

std::map<std::string, uint64_t> receiver::counters() const
{
    return d_stages->counters;
}

} // namespace gr::softfec::dvbs2
