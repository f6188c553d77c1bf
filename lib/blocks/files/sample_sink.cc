// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/files/sample_sink.h"

#include "blocks/flow/capture_tags.h"
#include "blocks/flow/stream_tags.h"

#include <mutex>
#include <stdexcept>
#include <system_error>

namespace gr::softfec {
namespace {

class sample_sink_impl : public sample_sink
{
public:
    explicit sample_sink_impl(const iq_writer::settings& settings)
        : gr::sync_block("iq_file_sink", io_signature::make(1, 1, sizeof(gr_complex)),
                         io_signature::make(0, 0, 0)),
          d_writer(settings), d_follows_tuning(!settings.frequency_hz)
    {
    }

    /// A flowgraph stops and starts its blocks again when it is unlocked.
    bool start() override
    {
        attempt([&] {
            if (!d_writer.is_open() && error().empty())
                d_writer.reopen();
        });
        return true;
    }

    bool stop() override
    {
        close({});
        return true;
    }

    int work(int noutput_items, gr_vector_const_void_star& input_items,
             gr_vector_void_star& /*output_items*/) override
    {
        attempt([&] {
            if (!d_writer.is_open() || !error().empty())
                return;
            begin_captures(noutput_items);
            d_writer.write(static_cast<const gr_complex*>(input_items[0]), noutput_items);
        });
        return noutput_items;
    }

    void close(const iq_writer::annotation_source& annotations) override
    {
        attempt([&] {
            if (d_writer.is_open())
                d_writer.close(annotations);
        });
    }

    std::string error() const override
    {
        const std::lock_guard lock(d_error_mutex);
        return d_error;
    }

private:
    void begin_captures(int count)
    {
        std::vector<tag_t> tags;
        get_tags_in_window(tags, 0, 0, count);
        sort_by_offset(tags);
        for (const tag_t& tag : tags) {
            const auto time = tag.key == time_key() ? nanoseconds_of(tag.value) : std::nullopt;
            const auto frequency =
                tag.key == frequency_key() && d_follows_tuning ? hertz_of(tag.value) : std::nullopt;
            if (time || frequency)
                d_writer.begin_capture(d_writer.samples() + (tag.offset - nitems_read(0)), time,
                                       frequency);
        }
    }

    template <class Step>
    void attempt(const Step& step)
    {
        try {
            const std::lock_guard lock(d_writer_mutex);
            step();
        } catch (const std::system_error& failure) {
            note_failure(failure.what());
        } catch (const std::invalid_argument& failure) {
            note_failure(failure.what());
        }
    }

    void note_failure(const std::string& cause)
    {
        d_logger->error("{}", cause);
        const std::lock_guard lock(d_error_mutex);
        if (d_error.empty())
            d_error = cause;
    }

    std::mutex d_writer_mutex;
    iq_writer d_writer;
    bool d_follows_tuning;
    mutable std::mutex d_error_mutex; ///< apart, since a write may wait for its reader
    std::string d_error;
};

} // namespace

sample_sink::sptr sample_sink::make(const iq_writer::settings& settings)
{
    return gnuradio::make_block_sptr<sample_sink_impl>(settings);
}

} // namespace gr::softfec
