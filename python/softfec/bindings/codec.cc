// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "base/reject.h"

#include <gnuradio/softfec/codec.h>

#include <type_traits>

namespace gr::softfec::python {
namespace {

template <class Item>
py::array_t<Item> encode(basic_encoder<Item>& self, const py::object& values)
{
    const auto bits = to_bits(values);
    py::array_t<Item> codewords(reframed_shape(bits, self.k(), self.n()));
    Item* out = codewords.mutable_data();
    const size_t frames = bits.size() / self.k();
    {
        const exclusive_use released(&self);
        self.encode(bits.data(), frames, out);
    }
    return codewords;
}

struct decode_result {
    py::array_t<uint8_t> bits;
    py::array_t<int> iterations;
    py::array_t<bool> checks_hold;
    std::optional<py::array_t<float>> soft_bits{};
    std::optional<py::array_t<float>> soft_codeword{};
};

template <class Item>
decode_result decode(basic_decoder<Item>& self, const py::object& values, bool soft_output)
{
    const input_array<Item> soft_bits = std::is_same_v<Item, float> ? to_soft_bits(values) : values;
    std::vector<decode_status> status(soft_bits.size() / self.n());
    const auto frames = static_cast<py::ssize_t>(status.size());
    decode_result result{py::array_t<uint8_t>(reframed_shape(soft_bits, self.n(), self.k())),
                         py::array_t<int>(frames), py::array_t<bool>(frames)};
    decoder_output output{result.bits.mutable_data(), status.data()};
    if (soft_output) {
        if (!self.has_soft_output())
            reject("this decoder has no soft output");
        output.soft_bits =
            result.soft_bits.emplace(reframed_shape(soft_bits, self.n(), self.k())).mutable_data();
        if (self.has_soft_codeword())
            output.soft_codeword =
                result.soft_codeword.emplace(reframed_shape(soft_bits, 1, 1)).mutable_data();
    }
    {
        const exclusive_use released(&self);
        self.decode(soft_bits.data(), status.size(), output);
    }
    int* iterations = result.iterations.mutable_data();
    bool* checks_hold = result.checks_hold.mutable_data();
    for (const decode_status& frame : status) {
        *iterations++ = frame.iterations;
        *checks_hold++ = frame.checks_hold;
    }
    return result;
}

template <class Coder>
auto bind_coder(py::module_& module, const char* name, const char* doc)
{
    return py::class_<Coder, std::shared_ptr<Coder>>(module, name, doc)
        .def_property_readonly("name", &Coder::name)
        .def_property_readonly("k", &Coder::k)
        .def_property_readonly("n", &Coder::n);
}

template <class Sent, class Received>
void bind_pair(py::module_& module, const char* encoder_name, const char* decoder_name,
               const char* input)
{
    bind_coder<basic_encoder<Sent>>(module, encoder_name, "The sending side of any code.")
        .def("encode", encode<Sent>, "bits"_a,
             "Turns each k bits along the last axis into n items.");
    bind_coder<basic_decoder<Received>>(module, decoder_name, "The receiving side of any code.")
        .def(
            "decode",
            [](basic_decoder<Received>& self, const py::object& values) {
                return decode(self, values, false).bits;
            },
            py::arg(input),
            "Turns each n items along the last axis into k bits. A positive soft bit means 1.")
        .def("decode_with_status", decode<Received>, py::arg(input), py::kw_only(),
             "soft_output"_a = false,
             "As decode, but returns a decode_result. With soft_output, it has soft bits for the "
             "message and, from most decoders, for the codeword.");
}

} // namespace

void bind_codec(py::module_& module)
{
    py::class_<decode_result>(module, "decode_result",
                              "Decoded bits, and the status of each frame.")
        .def_readonly("bits", &decode_result::bits)
        .def_readonly("iterations", &decode_result::iterations)
        .def_readonly("checks_hold", &decode_result::checks_hold)
        .def_readonly("soft_bits", &decode_result::soft_bits)
        .def_readonly("soft_codeword", &decode_result::soft_codeword);

    bind_pair<uint8_t, float>(module, "encoder", "decoder", "soft_bits");
    bind_pair<std::complex<float>, std::complex<float>>(module, "modulator", "demodulator",
                                                        "samples");
}

} // namespace gr::softfec::python
