// SPDX-License-Identifier: GPL-3.0-or-later
#include "phy/link/burst_synchroniser.h"

#include "base/arithmetic.h"
#include "base/reject.h"
#include "codes/family.h"

// Each burst is synchronised by itself, with no loops. After the preamble is detected, the opening
// is retimed, equalised on the preamble and tracked on its pilots, and the header is decoded. If
// that fails, a differential header is tried. The header then counts as training too, and the whole
// burst goes through the same steps again. A differential payload is only retimed, since MSDD needs
// no carrier.
//
// That suits a channel that holds still. Where no header is found so, or the pilots show that the
// channel has moved, the fading equaliser takes over.
//
// Guard: test_link.py.

namespace gr::softfec::link {
namespace {

/// Tuned: a burst is decoded if so much of it is there, since the code may make up for the rest.
constexpr double least_present = 0.98;

static_assert(fitted_equaliser::reach < static_cast<int>(burst_clock::margin));
static_assert(2 * fading_equaliser::overhang < burst_clock::margin);

demapping_need need_of(const code_description& code, modulation scheme)
{
    if (code.sends_whole_symbols(scheme))
        return demapping_need::symbols;
    return code.is_differential() ? demapping_need::none : demapping_need::bits;
}

const std::vector<float>& preamble()
{
    static const std::vector<float> known = [] {
        std::vector<float> symbols = opening_symbols({}, false);
        symbols.resize(preamble_symbols);
        return symbols;
    }();
    return known;
}

/// One of the two samples of each symbol.
sample_vector on_symbols(const sample* samples, size_t end)
{
    sample_vector symbols(end);
    for (size_t place = 0; place < end; ++place)
        symbols[place] = samples[2 * place];
    return symbols;
}

void set_known(const std::vector<float>& by_place, std::vector<known_symbol>& known)
{
    known.clear();
    for (uint32_t place = settling_symbols; place < by_place.size(); ++place)
        known.push_back({place, by_place[place]});
}

} // namespace

burst_synchroniser::burst_synchroniser(double symbol_rate, const std::vector<code>& own_codes,
                                       instruction_set simd)
    : d_symbol_rate(symbol_rate), d_codes(own_codes), d_history(simd), d_detector(simd),
      d_clock(simd), d_equaliser(settling_symbols, simd),
      d_header_decoder(simd), d_counters{{"preambles", 0},
                                         {"bad_header", 0},
                                         {"truncated", 0},
                                         {"unknown_code", 0},
                                         {"newer_version", 0}}
{
    require_positive("the symbol rate", symbol_rate);
}

std::vector<burst> burst_synchroniser::push(const sample* samples, size_t count)
{
    constexpr size_t slice = 8192;
    constexpr int64_t look_behind = 64;
    std::vector<burst> bursts;
    for (size_t first = 0; first < count; first += slice) {
        d_history.append(samples + first, std::min(slice, count - first));
        work(bursts);
        d_history.forget_before((d_found ? d_found->origin : d_detector.position()) - look_behind);
    }
    return bursts;
}

std::vector<burst> burst_synchroniser::flush()
{
    std::vector<burst> bursts;
    d_history.close();
    work(bursts);
    d_history.reopen();
    d_detector.go_on_from(d_history.end() - int64_t{2 * settling_symbols});
    return bursts;
}

std::map<std::string, uint64_t> burst_synchroniser::counters() const
{
    std::map<std::string, uint64_t> counts = d_counters;
    counts["samples"] = d_history.end();
    return counts;
}

void burst_synchroniser::work(std::vector<burst>& bursts)
{
    const auto has_until = [&](size_t end) {
        return d_history.settled_until(burst_clock::needed_until(*d_found, end));
    };
    for (; d_found || (d_found = d_detector.scan(d_history)); d_found.reset(), d_accepted.reset()) {
        if (!d_accepted) {
            if (!has_until(differential_header_end))
                return;
            ++d_counters["preambles"];
            if (!accept(read_header()))
                continue;
        }
        if (!has_until(d_accepted->layout.end()))
            return;
        const auto length = static_cast<double>(2 * d_accepted->layout.end());
        if (static_cast<double>(d_history.end() - d_found->origin) < least_present * length)
            ++d_counters["truncated"];
        else
            bursts.push_back(read_payload());
    }
}

/// Returns the variance of the noise, judged by d_known.
double burst_synchroniser::equalise(const sample* samples, const std::vector<float>& training,
                                    size_t end)
{
    d_equaliser.train(samples, -d_found->frequency * (1 + d_clock.clock_error()), training.data(),
                      training.size());
    grow(d_symbols, end);
    d_equaliser.apply(samples, end, d_symbols.data());
    return d_tracker.correct(d_known, d_symbols.data()) * d_equaliser.overfit();
}

std::optional<header> burst_synchroniser::read_header()
{
    if (d_found->steady) {
        d_known = known_before_header();
        const sample* samples = d_clock.recover(d_history, *d_found, coherent_header_end);
        const double noise = equalise(samples, preamble(), coherent_header_end);
        if (const auto fields = d_header_decoder.decode(d_symbols.data(), false)) {
            // The header is now training too.
            set_known(opening_symbols(*fields, false), d_known);
            d_equaliser.apply(samples, coherent_header_end, d_symbols.data());
            d_found->frequency += residual_frequency(d_known, d_symbols.data());
            d_found->noise = noise / (1 + noise);
            return fields;
        }
    }
    const sample* samples = d_clock.recover(d_history, *d_found, differential_header_end);
    const auto fields =
        d_header_decoder.decode(on_symbols(samples, differential_header_end).data(), true);
    return fields ? fields : read_faded_header();
}

std::optional<header> burst_synchroniser::read_faded_header()
{
    static const std::vector<known_symbol> pilots(known_before_header().begin() +
                                                      (preamble_symbols - settling_symbols),
                                                  known_before_header().end());
    const sample* samples = d_clock.recover(d_history, *d_found, coherent_header_end);
    d_fading.start(on_symbols(samples, coherent_header_end + fading_equaliser::overhang).data(),
                   {preamble(), pilots, modulation::bpsk});
    grow(d_symbols, coherent_header_end);
    for (size_t slot = 0; slot < d_fading.symbols().size(); ++slot)
        d_symbols[preamble_symbols + slot + slot / header_pilot_spacing] =
            d_fading.symbols()[slot] * d_fading.precisions()[slot];
    const auto fields = d_header_decoder.decode(d_symbols.data(), false);
    if (fields) {
        d_found->frequency += d_fading.frequency();
        d_found->noise = 1 / (1 + d_fading.snr());
    }
    return fields;
}

bool burst_synchroniser::accept(const std::optional<header>& fields)
{
    const auto drop = [&](const char* reason) {
        ++d_counters[reason];
        return false;
    };
    if (!fields)
        return drop(d_found->origin + int64_t{2 * coherent_header_end} > d_history.end()
                        ? "truncated"
                        : "bad_header");
    if (fields->version > interleaved_version)
        return drop("newer_version");
    const auto scheme = fields->scheme();
    if (fields->version == 0 || !scheme || fields->payload_bytes == 0)
        return drop("bad_header");
    const code_description* code = d_codes.find(fields->code_number);
    if (!code)
        return drop("unknown_code");
    const payload_layout layout(*code, *scheme, fields->payload_bytes);
    if (layout.end() > max_burst_symbols)
        return drop("bad_header");
    d_accepted = accepted_header{*fields, code, layout};
    return true;
}

burst burst_synchroniser::read_payload()
{
    const auto& [fields, code, layout] = *d_accepted;
    burst result;
    result.version = fields.version;
    result.code_number = fields.code_number;
    result.scheme = static_cast<modulation>(fields.symbol_bits);
    result.payload_bytes = fields.payload_bytes;
    result.need = need_of(*code, result.scheme);
    if (code->is_differential()) {
        const sample* samples = d_clock.recover(d_history, *d_found, layout.end());
        for (size_t place = layout.first; place < layout.end(); ++place)
            result.symbols.push_back(samples[2 * place]);
        result.noise_variance =
            static_cast<float>(std::max(d_found->noise / (1 - d_found->noise), 1e-6));
    } else {
        read_coherent_payload(result);
    }

    const double start =
        static_cast<double>(d_found->origin) + d_clock.samples_to(0) - 2 * pulse_reach;
    result.measured = {static_cast<uint64_t>(std::llround(std::max(start, 0.0))),
                       2 * (layout.end() + 2 * pulse_reach),
                       2 * d_symbol_rate,
                       -10 * std::log10(result.noise_variance),
                       static_cast<float>(d_found->frequency / (2 * pi) * d_symbol_rate),
                       static_cast<float>(1e6 * d_clock.clock_error())};
    return result;
}

void burst_synchroniser::read_coherent_payload(burst& result)
{
    const payload_layout& layout = d_accepted->layout;
    const std::vector<float> training = opening_symbols(d_accepted->fields, false);
    const std::vector<known_symbol> pilots = layout.known_pilots();
    set_known(training, d_known);
    d_known.insert(d_known.end(), pilots.begin(), pilots.end());
    const sample* samples = d_clock.recover(d_history, *d_found, layout.end());
    result.by_place = on_symbols(samples, layout.end() + fading_equaliser::overhang);
    result.turn = d_found->frequency * (1 + d_clock.clock_error());
    if (carrier_tracker::shows_fading(d_known, result.by_place.data()))
        return read_faded_payload(training, result);

    result.noise_variance = static_cast<float>(equalise(samples, training, layout.end()));
    result.symbols.reserve(layout.data_symbols);
    for (size_t pilot = 0, place = layout.first; pilot < layout.pilots; ++pilot) {
        const size_t end = layout.pilot_place(pilot);
        result.symbols.insert(result.symbols.end(), &d_symbols[place], &d_symbols[end]);
        place = end + 1;
    }
    // Where the pilots fail, samples were lost or another burst lies on top.
    search_on_from(carrier_tracker::sound_until(d_known, d_symbols.data(), d_found->noise));
}

/// A fade cannot be told from lost samples, so the search goes on within the burst.
void burst_synchroniser::read_faded_payload(const std::vector<float>& training, burst& result)
{
    d_fading.start(result.by_place.data(),
                   {training, d_accepted->layout.known_pilots(), result.scheme});
    d_found->frequency += d_fading.frequency();
    result.noise_variance = static_cast<float>(1 / std::max(d_fading.snr(), 1e-6));
    result.symbols = d_fading.symbols();
    result.weights = d_fading.precisions();
    for (float& weight : result.weights)
        weight *= result.noise_variance;
    search_on_from(coherent_header_end);
}

void burst_synchroniser::search_on_from(size_t place)
{
    d_detector.go_on_from(std::max(
        d_detector.position(),
        d_found->origin + static_cast<int64_t>(d_clock.samples_to(place) - 2 * settling_symbols)));
}

} // namespace gr::softfec::link
