// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/cc_drop_ins.h>

#include "base/arithmetic.h"
#include "base/reject.h"
#include "blocks/fecapi/stock_wrappers.h"
#include "codes/conv/general_code.h"

namespace gr::softfec {
namespace {

conv::general_code code_of(int frame_size, int k, int rate, const std::vector<int>& polys,
                           int start_state, cc_mode_t mode, bool padded)
{
    using conv::frame_mode;
    require_range("frame_size", frame_size, size_t{1}, conv::code::max_k);
    if (rate != static_cast<int>(polys.size()))
        reject("rate is ", rate, ", but there are ", polys.size(), " polynomials");
    conv::check_trellis_size(std::max(k, 0), polys.size());
    require_range("start_state", start_state, 0, (1 << (k - 1)) - 1);

    conv::general_code code{"cc", {}};
    for (const int poly : polys) {
        require_range("a polynomial", poly, 1 - (1 << k), (1 << k) - 1);
        code.inverted |= (poly < 0 ? 1U : 0U) << code.generators.size();
        code.generators.push_back(std::abs(poly));
    }
    code.memory = k - 1;
    code.mode = mode == CC_TERMINATED   ? frame_mode::terminated
                : mode == CC_TRUNCATED  ? frame_mode::truncated
                : mode == CC_TAILBITING ? frame_mode::tail_biting
                                        : frame_mode::stream;
    code.sizes = {polys.size(), std::string(polys.size(), '1'),
                  mode == CC_TERMINATED ? code.memory : 0};
    if (padded)
        code.sizes.padding = round_up(code.sizes.n_for(0), 8) - code.sizes.n_for(0);
    code.k = frame_size;
    code.start_state = start_state;
    return code;
}

} // namespace

fec::generic_encoder::sptr cc_encoder::make(int frame_size, int k, int rate,
                                            const std::vector<int>& polys, int start_state,
                                            cc_mode_t mode, bool padded, fecapi_host host)
{
    return to_elastic_fecapi(
        make_encoder(code_of(frame_size, k, rate, polys, start_state, mode, padded), true),
        {1, true, host});
}

fec::generic_decoder::sptr cc_decoder::make(int frame_size, int k, int rate,
                                            const std::vector<int>& polys, int start_state,
                                            int end_state, cc_mode_t mode, bool padded,
                                            fecapi_host host)
{
    conv::general_code code = code_of(frame_size, k, rate, polys, start_state, mode, padded);
    require_range("end_state", end_state, -1, (1 << code.memory) - 1);
    code.end_state = end_state < 0 ? std::nullopt : std::optional<uint32_t>(end_state);
    return to_elastic_fecapi(make_decoder(code, {}), {1, true, host});
}

} // namespace gr::softfec
