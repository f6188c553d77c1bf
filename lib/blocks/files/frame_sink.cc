// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/softfec/blocks/frame_sink.h>

#include "blocks/files/json_writer.h"
#include "blocks/flow/capture_tags.h"
#include "blocks/phy/wlan_pdu.h"
#include "io/pcap_file.h"

#include <gnuradio/softfec/wlan/pcap_writer.h>

#include <chrono>
#include <cmath>
#include <mutex>
#include <stdexcept>
#include <system_error>
#include <thread>

namespace gr::softfec {
namespace {

void write_pdu(json_writer& writer, const pmt::pmt_t& pdu)
{
    writer.write(pdu);
}

void write_pdu(wlan::pcap_writer& writer, const pmt::pmt_t& pdu)
{
    if (const auto frame = wlan_frame_of(pdu))
        writer.write(*frame);
    else
        writer.write(bytes_of(pdu));
}

void write_pdu(pcap_file& file, const pmt::pmt_t& pdu)
{
    const std::vector<uint8_t> bytes = bytes_of(pdu);
    const pdu_metadata metadata(pdu);
    if (const auto time = nanoseconds_of(metadata["rx_time"])) {
        file.write(*time / 1000, {}, bytes);
        return;
    }
    const pmt::pmt_t sample = metadata["sample"];
    const pmt::pmt_t rate = metadata["sample_rate"];
    const double seconds =
        sample && rate ? static_cast<double>(pmt::to_uint64(sample)) / pmt::to_double(rate) : 0;
    file.write(seconds >= 0 && seconds < 4e9 ? std::llround(1e6 * seconds) : 0, {}, bytes);
}

void write_pdu(output_file& file, const pmt::pmt_t& pdu)
{
    const std::vector<uint8_t> bytes = bytes_of(pdu);
    file.append({bytes.begin(), bytes.end()});
}

template <class Writer>
class frame_sink_impl : public frame_sink
{
public:
    template <class... Arguments>
    explicit frame_sink_impl(const std::string& name, const Arguments&... arguments)
        : gr::block(name, no_streams(), no_streams()), d_writer(arguments...)
    {
        message_port_register_in(frames_port());
        set_msg_handler(frames_port(), [this](const pmt::pmt_t& pdu) {
            write_queue(pdu);
            // Frames gather meanwhile. Waking for each would cost more than decoding it.
            std::this_thread::sleep_for(std::chrono::milliseconds(2));
        });
    }

    /// The scheduler can see the sender's "done" before its last frames.
    bool stop() override
    {
        write_queue(delete_head_nowait(frames_port()));
        return true;
    }

    std::string error() const override
    {
        const std::lock_guard lock(d_mutex);
        return d_error;
    }

private:
    /// Writes `pdu` and all that waits behind it, then flushes for the sake of live readers.
    void write_queue(const pmt::pmt_t& pdu)
    {
        if (error().empty())
            try_to_write(pdu);
        // A sink that has failed goes on taking its frames, or they would fill the memory.
        while (!error().empty() && delete_head_nowait(frames_port())) {
        }
    }

    void try_to_write(pmt::pmt_t pdu)
    {
        try {
            for (; pdu; pdu = delete_head_nowait(frames_port()))
                write_or_skip(pdu);
            d_writer.flush();
        } catch (const std::system_error& failure) {
            d_logger->error("{}", failure.what());
            const std::lock_guard lock(d_mutex);
            d_error = failure.what();
        }
    }

    void write_or_skip(const pmt::pmt_t& pdu)
    {
        try {
            write_pdu(d_writer, pdu);
        } catch (const std::logic_error& mistake) {
            d_logger->warn("skipped a message: {}", mistake.what());
        }
    }

    Writer d_writer;
    mutable std::mutex d_mutex;
    std::string d_error;
};

} // namespace

frame_sink::sptr frame_sink::make_pcap(const std::string& path, double frequency_hz)
{
    return gnuradio::make_block_sptr<frame_sink_impl<wlan::pcap_writer>>("pcap_sink", path,
                                                                         frequency_hz);
}

frame_sink::sptr frame_sink::make_plain_pcap(const std::string& path)
{
    return gnuradio::make_block_sptr<frame_sink_impl<pcap_file>>("pcap_sink", path,
                                                                 pcap_file::link_type::user_0);
}

frame_sink::sptr frame_sink::make_raw(const std::string& path)
{
    return gnuradio::make_block_sptr<frame_sink_impl<output_file>>("data_sink", path);
}

frame_sink::sptr frame_sink::make_json(const std::string& path)
{
    return gnuradio::make_block_sptr<frame_sink_impl<json_writer>>("json_sink", path);
}

} // namespace gr::softfec
