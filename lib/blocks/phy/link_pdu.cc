// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/phy/link_pdu.h"

#include "base/names.h"
#include "base/reject.h"
#include "blocks/phy/layer_pdu.h"
#include "phy/link/layer.h"

#include <gnuradio/softfec/link/transmitter.h>

namespace gr::softfec {
namespace {

using link::demapping_need;

constexpr std::array<named<demapping_need>, 3> need_names{{{"bits", demapping_need::bits},
                                                           {"symbols", demapping_need::symbols},
                                                           {"none", demapping_need::none}}};

} // namespace

const pmt::pmt_t& bursts_port()
{
    static const pmt::pmt_t port = pmt::mp("bursts");
    return port;
}

pmt::pmt_t burst_pdu_of(const link::burst& burst)
{
    const link::reception& measured = burst.measured;
    phy::frame described{{},
                         measured.sample,
                         measured.samples,
                         measured.sample_rate,
                         link::fields_of(measured, burst.scheme)};
    described.fields.insert(described.fields.end(),
                            {{"code_number", int64_t{burst.code_number}},
                             {"payload_bytes", static_cast<int64_t>(burst.payload_bytes)},
                             {"demapping", name_of(burst.need, need_names)},
                             {"noise_variance", double{burst.noise_variance}}});
    if (burst.version != 1)
        described.fields.push_back({"version", int64_t{burst.version}});
    pmt::pmt_t metadata = metadata_of(described);
    if (!burst.weights.empty() && burst.soft_values.empty())
        metadata = put_before(
            {{"weights", pmt::init_f32vector(burst.weights.size(), burst.weights)}}, metadata);
    return pmt::cons(metadata,
                     burst.soft_values.empty()
                         ? pmt::init_c32vector(burst.symbols.size(), burst.symbols)
                         : pmt::init_f32vector(burst.soft_values.size(), burst.soft_values));
}

link::burst burst_of(const pmt::pmt_t& pdu)
{
    const pdu_metadata metadata(pdu);
    const auto entry = [&](const char* key) {
        pmt::pmt_t value = metadata[key];
        if (!value)
            reject("the message is no burst from the link synchroniser: it lacks '", key, "'");
        return value;
    };
    link::burst burst;
    burst.measured = {pmt::to_uint64(entry("sample")),      pmt::to_uint64(entry("samples")),
                      pmt::to_double(entry("sample_rate")), pmt::to_float(entry("snr_db")),
                      pmt::to_float(entry("cfo_hz")),       pmt::to_float(entry("clock_ppm"))};
    burst.scheme = parse_modulation(pmt::symbol_to_string(entry("modulation")));
    burst.code_number = pmt::to_long(entry("code_number"));
    burst.payload_bytes = pmt::to_long(entry("payload_bytes"));
    require_range("payload_bytes", burst.payload_bytes, size_t{1}, link::max_payload_bytes);
    burst.need = value_named("demapping", pmt::symbol_to_string(entry("demapping")), need_names);
    burst.noise_variance = pmt::to_float(entry("noise_variance"));
    if (pmt::is_f32vector(pmt::cdr(pdu)))
        burst.soft_values = pmt::f32vector_elements(pmt::cdr(pdu));
    else if (pmt::is_c32vector(pmt::cdr(pdu)))
        burst.symbols = pmt::c32vector_elements(pmt::cdr(pdu));
    if (const pmt::pmt_t version = metadata["version"])
        burst.version = pmt::to_long(version);
    if (const pmt::pmt_t weights = metadata["weights"]; weights && burst.soft_values.empty()) {
        burst.weights = pmt::f32vector_elements(weights);
        if (burst.weights.size() != burst.symbols.size())
            reject("the burst has ", burst.symbols.size(), " symbols, but ", burst.weights.size(),
                   " weights");
    }
    return burst;
}

} // namespace gr::softfec
