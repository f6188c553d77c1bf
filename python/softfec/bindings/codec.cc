// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "base/reject.h"
#include "base/worker_pool.h"
#include "codes/hard_bits.h"
#include "codes/shared/elastic_coder.h"

#include <gnuradio/softfec/codec.h>
#include <gnuradio/softfec/harq.h>

#include <algorithm>
#include <type_traits>

namespace gr::softfec::python {
namespace {

/// While it lives, the coder of a stream takes each row of an array for a whole stream.
template <class Coder>
class fitted_to
{
public:
    fitted_to(Coder& coder, const py::array& values) : d_stream(stream_of(coder)), d_k(coder.k())
    {
        if (!d_stream)
            return;
        const size_t length = values.ndim() == 0 ? 1 : values.shape(values.ndim() - 1);
        exclusive_use::require_free(&coder);
        fit_stream(coder, length);
    }
    fitted_to(const fitted_to&) = delete;
    fitted_to& operator=(const fitted_to&) = delete;

    ~fitted_to()
    {
        if (d_stream)
            d_stream->set_length(d_k);
    }

private:
    elastic_coder* d_stream;
    size_t d_k;
};

template <class Item>
py::array_t<Item> encode(basic_encoder<Item>& self, const py::object& values)
{
    const auto bits = to_bits(values);
    const fitted_to fitted(self, bits);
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
    std::optional<py::array_t<int>> corrected_bits{};
};

struct request {
    bool soft_output = false;
    bool corrected_bits = false;
    bool scales_int8 = false; ///< otherwise those are log-likelihood ratios like any other numbers
};

/// `step` decodes the frames of `received` to an output.
template <class Item, class Step>
decode_result decode_with(basic_decoder<Item>& self, const py::array& received,
                          const request& wanted, const Step& step)
{
    const fitted_to fitted(self, received);
    std::vector<decode_status> status(received.size() / self.n());
    const auto frames = static_cast<py::ssize_t>(status.size());
    const auto message_shape = reframed_shape(received, self.n(), self.k());
    decode_result result{py::array_t<uint8_t>(message_shape), py::array_t<int>(frames),
                         py::array_t<bool>(frames)};
    decoder_output output{result.bits.mutable_data(), status.data()};
    if (wanted.soft_output) {
        if (!self.has_soft_output())
            reject("this decoder has no soft output");
        output.soft_bits = result.soft_bits.emplace(message_shape).mutable_data();
        if (self.has_soft_codeword())
            output.soft_codeword =
                result.soft_codeword.emplace(reframed_shape(received, 1, 1)).mutable_data();
    }
    if (wanted.corrected_bits) {
        if (!self.counts_corrections())
            reject("this decoder does not count corrected bits");
        output.corrected_bits = result.corrected_bits.emplace(frames).mutable_data();
    }
    {
        const exclusive_use released(&self);
        step(status.size(), output);
    }
    int* iterations = result.iterations.mutable_data();
    bool* checks_hold = result.checks_hold.mutable_data();
    for (const decode_status& frame : status) {
        *iterations++ = frame.iterations;
        *checks_hold++ = frame.checks_hold;
    }
    return result;
}

/// A stream has to take them for hard decisions, but a caller can be told.
template <class Values>
void refuse_hard_bits(const Values& values, const py::array& received)
{
    if (are_hard_bits(values, received.size()))
        reject(py::isinstance<py::array_t<uint8_t>>(received) ? "uint8 soft bits have 128"
                                                              : "soft bits have 0",
               " as the erasure, and these are all 0 or 1; for hard bits, give 2.0 * bits - 1");
}

template <class Byte>
decode_result decode_bytes(decoder& self, const input_array<Byte>& received, const request& wanted)
{
    const Byte* first = received.data();
    refuse_hard_bits(soft_bytes(first), received);
    return decode_with(self, received, wanted, [&](size_t frames, const decoder_output& output) {
        self.decode_bytes(first, frames, output);
    });
}

template <class Item>
decode_result decode(basic_decoder<Item>& self, const py::object& values, const request& wanted)
{
    if constexpr (std::is_same_v<Item, float>) {
        const py::array array = py::module_::import("numpy").attr("asarray")(
            py::isinstance<py::bytes>(values) ? py::memoryview(values) : values);
        if (py::isinstance<py::array_t<uint8_t>>(array))
            return decode_bytes<uint8_t>(self, array, wanted);
        if (wanted.scales_int8 && py::isinstance<py::array_t<int8_t>>(array))
            return decode_bytes<int8_t>(self, array, wanted);
        const input_array<float> soft_bits = to_soft_bits(array);
        refuse_hard_bits(soft_bits.data(), soft_bits);
        return decode_with(self, soft_bits, wanted,
                           [&](size_t frames, const decoder_output& output) {
                               self.decode(soft_bits.data(), frames, output);
                           });
    } else {
        const input_array<Item> samples = values;
        return decode_with(self, samples, wanted, [&](size_t frames, const decoder_output& output) {
            self.decode(samples.data(), frames, output);
        });
    }
}

py::str repr_of(const decode_result& self)
{
    const auto frames = self.checks_hold.size();
    const auto total = [](const py::array& values) { return values.attr("sum")().cast<long>(); };
    return py::str("<decode_result: {} of {} frames pass their checks, {:.3g} iterations each{}>")
        .format(total(self.checks_hold), frames,
                static_cast<double>(total(self.iterations)) /
                    static_cast<double>(std::max<py::ssize_t>(frames, 1)),
                self.corrected_bits
                    ? ", " + std::to_string(total(*self.corrected_bits)) + " bits corrected"
                    : "");
}

template <class Coder>
auto bind_coder(py::module_& module, const char* name, const char* doc)
{
    return py::class_<Coder, std::shared_ptr<Coder>>(module, name, doc)
        .def_property_readonly("name", &Coder::name, "The code's name.")
        .def_property_readonly("k", &Coder::k, "The message bits of a frame.")
        .def_property_readonly("n", &Coder::n, "The bits or symbols of a frame that are sent.")
        .def_property_readonly("_is_stream", [](Coder& self) { return stream_of(self) != nullptr; })
        .def("__repr__", [name](const Coder& self) {
            return py::str("<{} for {}: n={}, k={}>").format(name, self.name(), self.n(), self.k());
        });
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
                return decode(self, values, {}).bits;
            },
            py::arg(input),
            "Turns each n items along the last axis into k bits. A positive soft bit means 1.")
        .def("_decode",
             [](basic_decoder<Received>& self, const py::object& values, bool soft_output,
                bool corrected_bits) {
                 return decode(self, values, {soft_output, corrected_bits, true});
             })
        .def(
            "decode_with_status",
            [](basic_decoder<Received>& self, const py::object& values, bool soft_output,
               bool corrected_bits) {
                return decode(self, values, {soft_output, corrected_bits});
            },
            py::arg(input), py::kw_only(), "soft_output"_a = false, "corrected_bits"_a = false,
            "As decode, but returns a decode_result. With soft_output, it has soft bits for the "
            "message and, from most decoders, for the codeword. With corrected_bits, it counts "
            "those.");
}

decode_result decode_harq(harq_decoder& self, const py::object& values, std::optional<int> rv,
                          std::optional<int> qm, std::optional<int> layers)
{
    const input_array<float> soft_bits = to_soft_bits(values);
    refuse_hard_bits(soft_bits.data(), soft_bits);
    if (soft_bits.ndim() != 1)
        reject("a HARQ process takes one transmission at a time, as a flat array");
    const auto chosen = [](const char* name, std::optional<int> value, size_t otherwise) -> size_t {
        require_range(name, value.value_or(0), 0, 10);
        return value ? *value : otherwise;
    };
    const transmission first = self.first_transmission();
    const transmission sent{static_cast<size_t>(soft_bits.size()), chosen("rv", rv, first.rv),
                            chosen("qm", qm, first.qm), chosen("layers", layers, first.layers)};
    decode_result result{py::array_t<uint8_t>(static_cast<py::ssize_t>(self.k())),
                         py::array_t<int>(1), py::array_t<bool>(1)};
    uint8_t* bits = result.bits.mutable_data();
    decode_status status;
    {
        const exclusive_use released(&self);
        status = self.decode(soft_bits.data(), sent, bits);
    }
    *result.iterations.mutable_data() = status.iterations;
    *result.checks_hold.mutable_data() = status.checks_hold;
    return result;
}

void bind_harq(py::module_& module)
{
    py::class_<harq_decoder>(module, "harq_decoder")
        .def(py::init([](const py::object& code, const std::string& text,
                         const py::dict& settings) {
            return std::make_unique<harq_decoder>(to_any_code(code), to_options(text, settings));
        }))
        .def_property_readonly("k", &harq_decoder::k)
        .def("decode", decode_harq)
        .def("reset", [](harq_decoder& self) {
            const exclusive_use released(&self);
            self.reset();
        });
}

} // namespace

void bind_codec(py::module_& module)
{
    py::class_<decode_result>(module, "decode_result",
                              "Decoded bits, and the status of each frame.")
        .def("__repr__", repr_of)
        .def_readwrite("bits", &decode_result::bits, "The message bits.")
        .def_readonly("iterations", &decode_result::iterations,
                      "For each frame, how many were used.")
        .def_readonly("checks_hold", &decode_result::checks_hold,
                      "For each frame, whether the result is a codeword with no undecided bit.")
        .def_readonly("soft_bits", &decode_result::soft_bits,
                      "With soft_output, ln P(1)/P(0) of each message bit after decoding.")
        .def_readonly("soft_codeword", &decode_result::soft_codeword,
                      "The same for the codeword, if the decoder has it.")
        .def_readonly("corrected_bits", &decode_result::corrected_bits,
                      "On request, how many received bits of each frame were wrong.");

    bind_harq(module);
    bind_pair<uint8_t, float>(module, "encoder", "decoder", "soft_bits");
    bind_pair<std::complex<float>, std::complex<float>>(module, "modulator", "demodulator",
                                                        "samples");
    module.attr("max_threads") = worker_pool::max_threads;
}

} // namespace gr::softfec::python
