// SPDX-License-Identifier: GPL-3.0-or-later
#include "codes/threaded_decoder.h"

#include "base/arithmetic.h"
#include "base/reject.h"
#include "base/worker_pool.h"
#include "codes/shared/elastic_coder.h"

#include <algorithm>
#include <atomic>
#include <utility>

namespace gr::softfec {
namespace {

/// The items that keep a thread busy for far longer than it takes to wake.
constexpr size_t items_a_thread = size_t{1} << 20;

template <class Input>
class threaded_decoder : public basic_decoder<Input>
{
public:
    using part = basic_decoder<Input>;

    explicit threaded_decoder(std::vector<std::shared_ptr<part>> parts)
        : d_parts(std::move(parts)), d_pool(static_cast<int>(d_parts.size()))
    {
        if (stream_of(first()))
            reject(first().name(), " is a stream, which has no frames to share among threads");
    }

    std::string name() const override { return first().name(); }
    size_t k() const override { return first().k(); }
    size_t n() const override { return first().n(); }
    bool has_soft_output() const override { return first().has_soft_output(); }
    bool has_soft_codeword() const override { return first().has_soft_codeword(); }
    bool counts_corrections() const override { return first().counts_corrections(); }
    elastic_coder* elastic() override { return first().elastic(); }

    size_t preferred_batch() const override
    {
        return d_parts.size() * std::max(first().preferred_batch(), items_a_thread / n());
    }

    void decode(const Input* received, size_t frames, const decoder_output& output) override
    {
        share(frames, [&](part& one, size_t frame, size_t count) {
            one.decode(received + frame * n(), count, output.from_frame(frame, k(), n()));
        });
    }

    void decode_bytes(const soft_bytes& received, size_t frames,
                      const decoder_output& output) override
    {
        share(frames, [&](part& one, size_t frame, size_t count) {
            one.decode_bytes(received + frame * n(), count, output.from_frame(frame, k(), n()));
        });
    }

private:
    part& first() const { return *d_parts.front(); }

    template <class Decode>
    void share(size_t frames, const Decode& decode_some)
    {
        if (frames == 0)
            return;
        for (const auto& one : d_parts)
            if (one->k() != k())
                one->elastic()->set_length(k());
        // Small portions even out the threads, but must still fill the lanes.
        const size_t portion =
            std::min(divide_up(frames, d_parts.size()),
                     round_up(divide_up(frames, 16 * d_parts.size()), first().preferred_batch()));
        std::atomic<size_t> next{0};
        d_pool.run(std::min(frames, d_parts.size()), [&](size_t index) {
            for (size_t frame; (frame = next.fetch_add(portion)) < frames;)
                decode_some(*d_parts[index], frame, std::min(portion, frames - frame));
        });
    }

    std::vector<std::shared_ptr<part>> d_parts;
    worker_pool d_pool;
};

} // namespace

template <class Input>
std::unique_ptr<basic_decoder<Input>>
in_threads(std::vector<std::shared_ptr<basic_decoder<Input>>> decoders)
{
    return std::make_unique<threaded_decoder<Input>>(std::move(decoders));
}

template std::unique_ptr<decoder> in_threads(std::vector<std::shared_ptr<decoder>>);
template std::unique_ptr<demodulator> in_threads(std::vector<std::shared_ptr<demodulator>>);

} // namespace gr::softfec
