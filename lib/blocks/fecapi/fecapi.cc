// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/fecapi.h>

#include "base/arithmetic.h"
#include "base/names.h"
#include "blocks/coding/code_list.h"
#include "blocks/fecapi/stock_wrappers.h"
#include "codes/shared/status.h"

#include <array>
#include <utility>

namespace gr::softfec {
namespace {

class fecapi_encoder : public wrapped_encoder
{
public:
    fecapi_encoder(std::shared_ptr<encoder> coder, fecapi_host host)
        : wrapped_encoder(host), d_coder(std::move(coder)), d_bits(d_coder->k()),
          d_last(d_coder->k())
    {
    }

    int get_input_size() override { return static_cast<int>(d_bits); }
    int get_output_size() override
    {
        return static_cast<int>(round_up(output_for(d_bits), is_packed_async() ? 8 : 1));
    }

    void generic_work(work_input<fec::generic_encoder> input, void* output) override
    {
        const auto* in = static_cast<const uint8_t*>(input);
        auto* out = static_cast<uint8_t*>(output);
        const size_t whole = d_bits / d_coder->k();
        std::fill(out + output_for(d_bits), out + get_output_size(), 0);
        d_coder->encode(in, whole, out);
        if (d_bits % d_coder->k() == 0)
            return;
        std::fill(std::copy(in + whole * d_coder->k(), in + d_bits, d_last.begin()), d_last.end(),
                  0);
        d_coder->encode(d_last.data(), 1, out + whole * d_coder->n());
    }

private:
    double true_rate() const override { return rounded_up_ratio(d_coder->n(), d_coder->k()); }
    size_t output_for(size_t bits) const override
    {
        return divide_up(bits, d_coder->k()) * d_coder->n();
    }
    void resize(size_t bits) override { d_bits = bits; }

    std::shared_ptr<encoder> d_coder;
    size_t d_bits;
    std::vector<uint8_t> d_last;
};

class fecapi_decoder : public wrapped_decoder
{
public:
    fecapi_decoder(std::shared_ptr<decoder> coder, fecapi_host host)
        : wrapped_decoder(host), d_coder(std::move(coder)), d_bits(d_coder->k())
    {
    }

    int get_output_size() override { return static_cast<int>(d_bits); }
    float get_iterations() override { return d_iterations; }

private:
    double current_rate() const override { return rounded_up_ratio(d_coder->k(), d_coder->n()); }
    size_t input_size() const override { return divide_up(d_bits * d_coder->n(), d_coder->k()); }

    bool resize(long scaled, long /*subtracted*/) override
    {
        d_bits = std::max(scaled, 0L);
        // Less than a byte is the filling of a packed sender.
        if (d_bits >= d_coder->k() && d_bits % d_coder->k() * d_coder->n() < 8 * d_coder->k())
            d_bits -= d_bits % d_coder->k();
        return true;
    }

    void decode(const void* input, uint8_t* out) override
    {
        d_status.resize(d_bits / d_coder->k());
        d_coder->decode(static_cast<const float*>(input), d_status.size(), {out, d_status.data()});
        if (d_bits % d_coder->k() != 0) {
            d_logger->error("a packet ends inside a frame of {} soft bits; that part becomes zeros",
                            d_coder->n());
            std::fill(out + d_status.size() * d_coder->k(), out + d_bits, 0);
        }
        d_iterations = static_cast<float>(worst_of(d_status).iterations);
        // After whole frames, the block finds nothing to subtract from the next packet.
        if (is_async())
            d_bits = d_coder->k();
    }

    std::shared_ptr<decoder> d_coder;
    size_t d_bits;
    float d_iterations = 0;
    std::vector<decode_status> d_status;
};

} // namespace

fecapi_host parse_fecapi_host(const std::string& name)
{
    constexpr std::array<named<fecapi_host>, 5> names{
        {{"auto", fecapi_host::automatic},
         {"extended", fecapi_host::extended},
         {"tagged", fecapi_host::tagged},
         {"async", fecapi_host::async},
         {"packed-async", fecapi_host::packed_async}}};
    return value_named("host block", name, names);
}

fec::generic_encoder::sptr to_fecapi(std::shared_ptr<encoder> coder, fecapi_host host)
{
    check_code_list<encoder>({coder});
    if (coder->elastic())
        return to_elastic_fecapi(std::move(coder), {1, false, host});
    return std::make_shared<fecapi_encoder>(std::move(coder), host);
}

fec::generic_decoder::sptr to_fecapi(std::shared_ptr<decoder> coder, fecapi_host host)
{
    check_code_list<decoder>({coder});
    if (coder->elastic())
        return to_elastic_fecapi(std::move(coder), {1, false, host});
    return std::make_shared<fecapi_decoder>(std::move(coder), host);
}

} // namespace gr::softfec
