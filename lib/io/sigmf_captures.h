// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace gr::softfec {

/// The captures of a SigMF recording that is being written: its runs with no gap and one tuning.
class sigmf_captures
{
public:
    sigmf_captures(std::optional<double> sample_rate, std::optional<double> frequency_hz);

    /// What is not given goes on from the capture before.
    void begin(uint64_t start, std::optional<int64_t> time_ns, std::optional<double> frequency_hz);

    /// The entries of the JSON array. The last are left out if they would pass `most_bytes`.
    std::string to_json(size_t most_bytes = SIZE_MAX) const;

private:
    struct capture {
        uint64_t start;
        std::optional<double> frequency_hz;
        std::optional<int64_t> time_ns{};
        std::optional<int64_t> global_index{}; ///< counts the lost samples too
    };

    std::optional<double> d_rate;
    std::optional<int64_t> d_origin_ns; ///< the time of sample 0
    std::vector<capture> d_captures;
};

} // namespace gr::softfec
