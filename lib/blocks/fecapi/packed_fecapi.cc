// SPDX-License-Identifier: GPL-3.0-or-later
// FECAPI counts whole items, so a packed frame is as many codewords as fill whole bytes.

#include <gnuradio/softfec/blocks/fecapi.h>

#include "base/bit_packing.h"
#include "base/reject.h"
#include "blocks/coding/code_list.h"
#include "blocks/fecapi/stock_wrappers.h"
#include "codes/shared/status.h"

#include <numeric>
#include <utility>

namespace gr::softfec {
namespace {

template <class Coder>
class packed_coder : public Coder
{
public:
    explicit packed_coder(std::shared_ptr<Coder> plain) : d_plain(std::move(plain))
    {
        check_code_list<Coder>({d_plain});
        d_codewords = 8 / std::gcd(d_plain->k(), size_t{8});
    }

    std::string name() const override { return d_plain->name(); }
    size_t k() const override { return d_codewords * d_plain->k() / 8; }
    size_t n() const override { return d_codewords * d_plain->n(); }

protected:
    std::shared_ptr<Coder> d_plain;
    size_t d_codewords;
    std::vector<uint8_t> d_bits;
};

class packed_encoder : public packed_coder<encoder>
{
public:
    using packed_coder::packed_coder;

    void encode(const uint8_t* messages, size_t frames, uint8_t* codewords) override
    {
        d_bits.resize(8 * frames * k());
        unpack_message(messages, frames * k(), d_bits.data());
        d_plain->encode(d_bits.data(), frames * d_codewords, codewords);
    }
};

class packed_decoder : public packed_coder<decoder>
{
public:
    using packed_coder::packed_coder;

    void decode(const float* received, size_t frames, const decoder_output& output) override
    {
        d_bits.resize(8 * frames * k());
        d_status.resize(frames * d_codewords);
        d_plain->decode(received, d_status.size(), {d_bits.data(), d_status.data()});
        pack_message(d_bits.data(), d_bits.size(), output.bits);
        if (output.status)
            std::fill_n(output.status, frames, worst_of(d_status));
    }

private:
    std::vector<decode_status> d_status;
};

void refuse_packing_host(fecapi_host host)
{
    if (host == fecapi_host::packed_async)
        reject("a packed object packs by itself, so its host is async, and not packed-async");
}

} // namespace

fec::generic_encoder::sptr to_packed_fecapi(std::shared_ptr<encoder> coder, fecapi_host host)
{
    refuse_packing_host(host);
    if (coder && coder->elastic())
        return to_elastic_fecapi(std::move(coder), {8, false, host});
    return to_fecapi(std::make_shared<packed_encoder>(std::move(coder)), host);
}

fec::generic_decoder::sptr to_packed_fecapi(std::shared_ptr<decoder> coder, fecapi_host host)
{
    refuse_packing_host(host);
    if (coder && coder->elastic())
        return to_elastic_fecapi(std::move(coder), {8, false, host});
    return to_fecapi(std::make_shared<packed_decoder>(std::move(coder)), host);
}

} // namespace gr::softfec
