// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "blocks/fecapi/stock_wrappers.h"

#include <gnuradio/softfec/blocks/cc_drop_ins.h>

#include <utility>

namespace gr::softfec::python {
namespace {

/// gr-fec registers the classes of FECAPI objects. It is slow to import, and seldom needed.
void import_gr_fec()
{
    py::module_::import("gnuradio.fec");
}

/// Gives the object a class whose rate() never guesses, since no block calls that through Python.
py::object fecapi_object(const fec::generic_encoder::sptr& coder)
{
    import_gr_fec();
    static bool is_bound = false; // the GIL guards it
    if (!std::exchange(is_bound, true))
        py::class_<wrapped_encoder, fec::generic_encoder, std::shared_ptr<wrapped_encoder>>(
            py::handle(), "fecapi_encoder")
            .def("rate", &wrapped_encoder::rate_without_guess)
            .release();
    const auto wrapped = std::static_pointer_cast<wrapped_encoder>(coder);
    wrapped->leave_rate_to_blocks();
    return py::cast(wrapped);
}

py::object fecapi_object(const fec::generic_decoder::sptr& coder)
{
    import_gr_fec();
    return py::cast(coder);
}

template <class Coder>
py::object in_fecapi(std::shared_ptr<Coder> coder, const std::string& host, bool packed)
{
    const fecapi_host block = parse_fecapi_host(host);
    return fecapi_object(packed ? to_packed_fecapi(std::move(coder), block)
                                : to_fecapi(std::move(coder), block));
}

} // namespace

void bind_fecapi(py::module_& module)
{
    using polynomials = std::vector<int>;
    module.def("to_fecapi", in_fecapi<encoder>, "coder"_a, "host"_a, "packed"_a = false);
    module.def("to_fecapi", in_fecapi<decoder>, "coder"_a, "host"_a, "packed"_a = false);
    module.def("cc_encoder",
               [](int frame_size, int k, int rate, const polynomials& polys, int start_state,
                  cc_mode_t mode, bool padded, const std::string& host) {
                   return fecapi_object(cc_encoder::make(frame_size, k, rate, polys, start_state,
                                                         mode, padded, parse_fecapi_host(host)));
               });
    module.def("cc_decoder", [](int frame_size, int k, int rate, const polynomials& polys,
                                int start_state, int end_state, cc_mode_t mode, bool padded,
                                const std::string& host) {
        return fecapi_object(cc_decoder::make(frame_size, k, rate, polys, start_state, end_state,
                                              mode, padded, parse_fecapi_host(host)));
    });
}

} // namespace gr::softfec::python
