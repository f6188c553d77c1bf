// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "io/open_output.h"
#include "io/sample_types.h"
#include "io/sigmf_captures.h"

#include <chrono>
#include <complex>

namespace gr::softfec {

/// Writes samples to a raw file, a SigMF pair or a SigMF archive.
///
/// The metadata is saved from the start, so that a run which is killed leaves a recording. In an
/// archive that first copy stands before the samples; at the end, a comment takes its place.
class SOFTFEC_API iq_writer
{
public:
    struct file {
        std::string path;
        std::string name; ///< for messages
    };

    struct settings {
        file samples;                 ///< the path "-" is standard output
        std::optional<file> metadata; ///< of a pair
        std::string archive_stem;     ///< of the members; empty unless the file is an archive
        std::string global;           ///< that object of the metadata, as JSON
        std::string datatype;
        size_t channels;
        std::optional<double> sample_rate;
        std::optional<double> frequency_hz;
    };

    /// Gives the entries of the JSON array part by part, and then an empty text.
    using annotation_source = std::function<std::string()>;

    explicit iq_writer(settings wanted);
    iq_writer(const iq_writer&) = delete;
    iq_writer& operator=(const iq_writer&) = delete;
    ~iq_writer();

    size_t channels() const { return d_settings.channels; }

    /// Those that were written, of each channel.
    uint64_t samples() const { return d_samples; }

    bool is_open() const { return d_file.has_value(); }

    /// What is not given goes on from the capture before.
    void begin_capture(uint64_t start, std::optional<int64_t> time_ns,
                       std::optional<double> frequency_hz);

    /// `count` samples of each channel, which take turns. A failure leaves only whole ones.
    void write(const std::complex<float>* samples, size_t count);

    /// Only SigMF keeps the annotations.
    void close(const annotation_source& annotations = {});

    /// Goes on after close().
    void reopen();

private:
    bool is_archive() const { return !d_settings.archive_stem.empty(); }
    const open_output& output() const;
    uint64_t data_bytes() const;
    std::string member_header(const char* suffix, uint64_t size,
                              const std::string& owner = {}) const;
    void write_metadata(const open_output& to, const annotation_source& annotations) const;
    void replace_metadata(const annotation_source& annotations) const;
    void save_metadata();
    void finish_archive(const annotation_source& annotations) const;

    settings d_settings;
    part_type d_type;
    sigmf_captures d_captures;
    std::optional<open_output> d_file;
    std::optional<uint64_t> d_data_start; ///< a pipe has none
    std::string d_stored;
    uint64_t d_samples = 0;
    bool d_has_news = true;
    std::chrono::steady_clock::time_point d_next_saving{};
};

} // namespace gr::softfec
