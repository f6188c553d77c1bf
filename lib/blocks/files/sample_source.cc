// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/sample_source.h>

#include "base/arithmetic.h"
#include "base/reject.h"
#include "blocks/flow/capture_tags.h"
#include "dsp/samples.h"
#include "io/sample_types.h"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <cstring>
#include <deque>

namespace gr::softfec {
namespace {

/// Large reads save thread switches.
constexpr size_t samples_per_read = 32768;

class sample_source_impl : public sample_source
{
public:
    sample_source_impl(int descriptor, std::string name, const std::string& datatype,
                       const std::vector<extent>& extents, int channels)
        : gr::sync_block("sample_source", io_signature::make(0, 0, 0),
                         io_signature::make(1, channels, sizeof(gr_complex))),
          d_channels(channels), d_name(std::move(name)), d_is_real(datatype.rfind('r', 0) == 0),
          d_type(part_type_named(d_is_real ? 'c' + datatype.substr(1) : datatype)),
          d_extents(extents.begin(), extents.end()), d_is_stream(extents.empty()),
          d_stored(samples_per_read * 2 * d_type.bytes * channels), d_descriptor(::dup(descriptor))
    {
        if (d_descriptor < 0)
            reject("cannot read ", d_name, ": ", std::strerror(errno));
        for (int port = 0; port < channels; ++port)
            set_min_output_buffer(port, 2 * samples_per_read);
    }

    sample_source_impl(const sample_source_impl&) = delete;
    sample_source_impl& operator=(const sample_source_impl&) = delete;
    ~sample_source_impl() override { ::close(d_descriptor); }

    std::string error() const override
    {
        return d_errno == 0 ? "" : "cannot read " + d_name + ": " + std::strerror(d_errno);
    }

    int work(int noutput_items, gr_vector_const_void_star& /*input_items*/,
             gr_vector_void_star& output_items) override
    {
        const size_t sample_bytes = (d_is_real ? 1 : 2) * d_type.bytes * d_channels;
        const size_t wanted = std::min<size_t>(noutput_items, samples_per_read) * sample_bytes;
        while (d_filled < sample_bytes) {
            const ssize_t got =
                d_is_stream ? read_stream(wanted - d_filled) : read_extent(wanted - d_filled);
            if (got > 0) {
                d_filled += got;
            } else if (got == 0) {
                return WORK_DONE;
            } else if (errno != EINTR && errno != EAGAIN) {
                d_errno = errno;
                d_logger->error("{}", error());
                return WORK_DONE;
            }
        }
        const size_t count = d_filled / sample_bytes;
        if (d_channels == 1) {
            convert(count, static_cast<gr_complex*>(output_items[0]));
        } else {
            d_interleaved.resize(count * d_channels);
            convert(d_interleaved.size(), d_interleaved.data());
            for (size_t port = 0; port < output_items.size(); ++port)
                copy_channel(d_interleaved.data(), d_channels, port, count,
                             static_cast<gr_complex*>(output_items[port]));
        }
        d_filled -= count * sample_bytes;
        std::memmove(d_stored.data(), d_stored.data() + count * sample_bytes, d_filled);
        tag_captures(count);
        return static_cast<int>(count);
    }

    void set_captures(const std::vector<capture>& captures) override
    {
        const gr::thread::scoped_lock lock(d_setlock);
        d_captures.assign(captures.begin(), captures.end());
    }

    void set_stereo(stereo meaning) override { d_stereo = meaning; }

private:
    void convert(size_t count, gr_complex* out)
    {
        auto* parts = reinterpret_cast<float*>(out);
        d_type.read(d_stored.data(), (d_is_real ? 1 : 2) * count, parts);
        for (size_t i = d_is_real ? count : 0; i-- > 0;)
            out[i] = parts[i];
        if (d_stereo != stereo::i_and_q)
            keep_audio(count, out);
    }

    void keep_audio(size_t count, gr_complex* samples)
    {
        const stereo meaning = d_stereo;
        for (size_t i = 0; i < count; ++i) {
            if (meaning == stereo::audio_while_equal && samples[i].real() != samples[i].imag()) {
                d_stereo = stereo::i_and_q;
                return;
            }
            samples[i] = meaning == stereo::right_audio ? samples[i].imag() : samples[i].real();
        }
    }

    void tag_captures(size_t count)
    {
        const gr::thread::scoped_lock lock(d_setlock);
        for (; !d_captures.empty() && d_captures.front().sample < d_position + count;
             d_captures.pop_front()) {
            const capture& next = d_captures.front();
            const uint64_t offset = nitems_written(0) + excess(next.sample, d_position);
            if (next.time_ns)
                add_item_tag(0, offset, time_key(), to_time_tuple(*next.time_ns));
            if (next.frequency_hz)
                add_item_tag(0, offset, frequency_key(), pmt::from_double(*next.frequency_hz));
        }
        d_position += count;
    }

    /// A silent pipe must not keep the flowgraph from stopping.
    ssize_t read_stream(size_t bytes)
    {
        for (pollfd input{d_descriptor, POLLIN, 0}; ::poll(&input, 1, 50) == 0;)
            boost::this_thread::interruption_point();
        return ::read(d_descriptor, &d_stored[d_filled], bytes);
    }

    ssize_t read_extent(size_t bytes)
    {
        while (!d_extents.empty() && d_extents.front().second == 0)
            d_extents.pop_front();
        if (d_extents.empty())
            return 0;
        auto& [offset, length] = d_extents.front();
        const ssize_t got = ::pread(d_descriptor, &d_stored[d_filled],
                                    std::min<uint64_t>(bytes, length), static_cast<off_t>(offset));
        if (got == 0) { // the file has shrunk
            errno = ENODATA;
            return -1;
        }
        offset += std::max<ssize_t>(got, 0);
        length -= std::max<ssize_t>(got, 0);
        return got;
    }

    size_t d_channels;
    std::string d_name;
    bool d_is_real;
    std::atomic<stereo> d_stereo = stereo::i_and_q;
    part_type d_type;
    std::deque<extent> d_extents;
    bool d_is_stream;
    std::vector<char> d_stored;
    std::vector<gr_complex> d_interleaved;
    size_t d_filled = 0;
    std::deque<capture> d_captures;
    uint64_t d_position = 0;
    int d_descriptor;
    std::atomic<int> d_errno = 0;
};

} // namespace

sample_source::sptr sample_source::make(int descriptor, const std::string& name,
                                        const std::string& datatype,
                                        const std::vector<extent>& extents)
{
    return make_interleaved(descriptor, name, datatype, extents, 1);
}

sample_source::sptr sample_source::make_interleaved(int descriptor, const std::string& name,
                                                    const std::string& datatype,
                                                    const std::vector<extent>& extents,
                                                    int channels)
{
    require_range("the channels", channels, 1, 64);
    return gnuradio::make_block_sptr<sample_source_impl>(descriptor, name, datatype, extents,
                                                         channels);
}

} // namespace gr::softfec
