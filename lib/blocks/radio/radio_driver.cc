// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/radio/radio_driver.h"

#include "base/reject.h"
#include "blocks/flow/capture_tags.h"
#include "blocks/flow/frame_pdu.h"
#include "dsp/samples.h"

#include <gnuradio/block_detail.h>
#include <gnuradio/buffer_reader.h>
#include <spdlog/sinks/base_sink.h>

#include <algorithm>
#include <iostream>
#include <mutex>
#include <streambuf>
#include <string_view>
#include <utility>

namespace gr::softfec {
namespace {

constexpr size_t max_transfer = 1 << 17;

/// gr-soapy tells of an overflow or an underflow only by writing two letters to std::cerr.
class soapy_marks : public std::streambuf
{
public:
    static void intercept()
    {
        // Never freed, since std::cerr outlives all else.
        [[maybe_unused]] static const auto* marks = new soapy_marks;
    }

    /// Whether this thread has written one since it last asked.
    static bool take() { return std::exchange(t_seen, false); }

private:
    soapy_marks() : d_target(std::cerr.rdbuf()) { std::cerr.rdbuf(this); }

    std::streamsize xsputn(const char* text, std::streamsize length) override
    {
        const std::string_view written(text, length);
        if (written != "sO" && written != "sU")
            return d_target->sputn(text, length);
        t_seen = true;
        return length;
    }

    int overflow(int letter) override
    {
        return letter == traits_type::eof() ? 0 : d_target->sputc(static_cast<char>(letter));
    }

    int sync() override { return d_target->pubsync(); }

    static inline thread_local bool t_seen = false;
    std::streambuf* d_target;
};

/// Lends the name of a protected member.
struct logged_block : basic_block {
    using basic_block::d_logger;
};

const pmt::pmt_t& events_port()
{
    static const pmt::pmt_t port = pmt::mp("async_msgs");
    return port;
}

class mailbox : public gr::block
{
public:
    mailbox() : gr::block("radio_events", no_streams(), no_streams())
    {
        message_port_register_in(events_port());
    }
};

} // namespace

class radio_driver::log_sink : public spdlog::sinks::base_sink<std::mutex>
{
public:
    std::string last()
    {
        const std::lock_guard lock(mutex_);
        return d_last;
    }

    void clear()
    {
        const std::lock_guard lock(mutex_);
        d_last.clear();
    }

private:
    void sink_it_(const spdlog::details::log_msg& message) override
    {
        d_last.assign(message.payload.begin(), message.payload.end());
    }
    void flush_() override {}

    std::string d_last;
};

radio_driver::radio_driver(const basic_block_sptr& device)
    : d_device(std::dynamic_pointer_cast<gr::block>(device)), d_log(std::make_shared<log_sink>())
{
    if (!d_device)
        reject("a radio must be a single block");
    soapy_marks::intercept();
    spdlog::logger& logger = *((*device).*&logged_block::d_logger)->d_logger;
    logger.sinks() = {d_log};
    logger.set_level(spdlog::level::warn);

    const bool is_source = device->output_signature()->min_streams() > 0;
    d_channels =
        (is_source ? device->output_signature() : device->input_signature())->min_streams();
    const block_detail_sptr detail =
        make_block_detail(is_source ? 0 : d_channels, is_source ? d_channels : 0);
    d_buffer = make_buffer(max_transfer, sizeof(gr_complex), 1, 1, d_device, d_device);
    for (unsigned port = 0; port < d_channels; ++port)
        if (is_source)
            detail->set_output(port, d_buffer);
        else
            detail->set_input(port, buffer_add_reader(d_buffer, 0, d_device));
    d_by_channel.resize(d_channels > 1 ? d_channels * max_transfer : 0);
    d_device->set_detail(detail);

    if (!is_source && device->has_msg_port(events_port())) {
        // gr-uhd posts from a thread of its own until its block is gone, so this is never freed.
        d_mailbox = *new basic_block_sptr(gnuradio::make_block_sptr<mailbox>());
        device->message_port_sub(events_port(), pmt::cons(d_mailbox->alias_pmt(), events_port()));
    }
}

radio_driver::~radio_driver() = default;

void radio_driver::start()
{
    d_device->start();
    d_is_running = true;
}

void radio_driver::stop()
{
    // gr-uhd would crash on a stream that it could not make.
    if (std::exchange(d_is_running, false))
        d_device->stop();
}

size_t radio_driver::transfer_size() const
{
    return d_device->is_set_max_noutput_items()
               ? std::min<size_t>(d_device->max_noutput_items(), max_transfer)
               : max_transfer;
}

radio_driver::reading radio_driver::read(gr_complex* samples, size_t room)
{
    gr_vector_int no_counts;
    gr_vector_const_void_star no_inputs;
    gr_vector_void_star outputs(d_channels, samples);
    for (size_t port = 0; port < d_channels && d_channels > 1; ++port)
        outputs[port] = &d_by_channel[port * max_transfer];
    const int count = d_device->general_work(static_cast<int>(std::min(room, transfer_size())),
                                             no_counts, no_inputs, outputs);
    d_has_gap |= soapy_marks::take();
    if (count <= 0)
        return {0, false, std::nullopt};

    for (size_t port = 0; port < d_channels && d_channels > 1; ++port)
        for (int i = 0; i < count; ++i)
            samples[i * d_channels + port] = d_by_channel[port * max_transfer + i];
    reading result{static_cast<size_t>(count), std::exchange(d_has_gap, false), std::nullopt};
    // Both modules tag the first samples, and those after an overflow.
    for (auto tag = d_buffer->get_tags_begin(); tag != d_buffer->get_tags_end(); ++tag) {
        result.follows_gap = true;
        if (tag->second.key == time_key())
            result.time_ns = nanoseconds_of(tag->second.value);
    }
    forget_tags();
    d_log->clear();
    return result;
}

void radio_driver::begin_burst(size_t length)
{
    tag_t tag;
    tag.offset = d_device->nitems_read(0);
    tag.key = pmt::mp("packet_len");
    tag.value = pmt::from_long(static_cast<long>(length));
    d_buffer->add_item_tag(tag);
}

size_t radio_driver::write(const gr_complex* samples, size_t count)
{
    gr_vector_int counts(d_channels, static_cast<int>(std::min(count, transfer_size())));
    gr_vector_const_void_star inputs(d_channels, samples);
    for (size_t port = 0; port < d_channels && d_channels > 1; ++port) {
        copy_channel(samples, d_channels, port, counts[0], &d_by_channel[port * max_transfer]);
        inputs[port] = &d_by_channel[port * max_transfer];
    }
    gr_vector_void_star no_outputs;
    const uint64_t before = d_device->nitems_read(0);
    d_device->general_work(counts[0], counts, inputs, no_outputs);
    forget_tags();
    if (soapy_marks::take())
        ++d_events["underflow"];
    const size_t written = d_device->nitems_read(0) - before;
    if (written != 0)
        d_log->clear();
    return written;
}

void radio_driver::forget_tags()
{
    d_buffer->prune_tags(UINT64_MAX);
}

std::map<std::string, uint64_t> radio_driver::events()
{
    while (const pmt::pmt_t message =
               d_mailbox ? d_mailbox->delete_head_nowait(events_port()) : nullptr)
        for (auto codes = pmt::dict_ref(pmt::cdr(message), pmt::mp("event_code"), pmt::PMT_NIL);
             pmt::is_pair(codes); codes = pmt::cdr(codes))
            ++d_events[pmt::symbol_to_string(pmt::car(codes))];
    return d_events;
}

std::string radio_driver::complaint() const
{
    return d_log->last();
}

} // namespace gr::softfec
