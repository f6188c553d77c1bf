// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/softfec/api.h>
#include <gnuradio/sync_block.h>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace gr::softfec {

/// Complex samples from an open file or pipe. Integers get a full scale of 1.
class SOFTFEC_API sample_source : public virtual gr::sync_block
{
public:
    using sptr = std::shared_ptr<sample_source>;

    /// The offset of a run of samples in the file, and its length; both in bytes.
    using extent = std::pair<uint64_t, uint64_t>;

    /// The block reads its own copy of the descriptor: the extents, or with none, all that comes.
    /// `datatype` is a type of SigMF, such as "ci16_le"; real samples get a Q of zero. `name`
    /// stands in messages.
    static sptr make(int descriptor, const std::string& name, const std::string& datatype,
                     const std::vector<extent>& extents = {});

    /// The same for a file whose channels take turns sample by sample, with an output for each.
    static sptr make_interleaved(int descriptor, const std::string& name,
                                 const std::string& datatype, const std::vector<extent>& extents,
                                 int channels);

    /// What is known of the recording from one sample on.
    struct capture {
        uint64_t sample;
        std::optional<int64_t> time_ns;
        std::optional<double> frequency_hz;
    };

    /// They become the tags "rx_time" and "rx_freq", and must be in the order of their samples.
    virtual void set_captures(const std::vector<capture>& captures) = 0;

    /// What the two parts of a sample are. Audio is given out with a Q of zero.
    enum class stereo {
        i_and_q,
        left_audio,
        right_audio,
        audio_while_equal ///< for a pipe: I and Q from the first sample whose parts differ
    };

    virtual void set_stereo(stereo meaning) = 0;

    /// Why reading stopped early; empty while all is well.
    virtual std::string error() const = 0;
};

} // namespace gr::softfec
