// SPDX-License-Identifier: GPL-3.0-or-later
#include "io/iq_writer.h"

#include "base/reject.h"
#include "io/tar.h"

#include <system_error>
#include <utility>

namespace gr::softfec {
namespace {

constexpr std::chrono::milliseconds saving_interval{200};
constexpr size_t room_for_first_metadata = 32768;
constexpr const char* meta_suffix = ".sigmf-meta";
constexpr const char* data_suffix = ".sigmf-data";

/// The owner of an archive's samples until it is closed. Readers take them to reach to its end.
constexpr const char* unfinished = "unfinished";

constexpr const char* after_annotations = "\n  ]\n}\n";

std::string before_annotations(const std::string& global, const std::string& captures)
{
    return "{\n  \"global\": " + global + ",\n  \"captures\": [" + captures +
           "\n  ],\n  \"annotations\": [";
}

} // namespace

iq_writer::iq_writer(settings wanted)
    : d_settings(std::move(wanted)), d_type(part_type_named(d_settings.datatype)),
      d_captures(d_settings.sample_rate, d_settings.frequency_hz)
{
    if (!d_type.write)
        reject("samples cannot be written as ", d_settings.datatype);
    d_data_start = d_file.emplace(d_settings.samples.path, d_settings.samples.name).position();
    if (is_archive()) {
        if (!d_data_start)
            reject(d_settings.samples.name, ": an archive cannot be written to a pipe");
        d_data_start = member_header(meta_suffix, 0).size() + room_for_first_metadata +
                       member_header(data_suffix, 0).size();
        output().cut_at(*d_data_start);
    }
    save_metadata();
}

iq_writer::~iq_writer() = default;

void iq_writer::begin_capture(uint64_t start, std::optional<int64_t> time_ns,
                              std::optional<double> frequency_hz)
{
    if (!is_archive() && !d_settings.metadata)
        return;
    d_captures.begin(start, time_ns, frequency_hz);
    d_has_news = true;
}

void iq_writer::write(const std::complex<float>* samples, size_t count)
{
    if (std::chrono::steady_clock::now() >= d_next_saving) {
        save_metadata();
        d_next_saving = std::chrono::steady_clock::now() + saving_interval;
    }
    const size_t parts = 2 * count * channels();
    d_stored.resize(parts * d_type.bytes);
    d_type.write(reinterpret_cast<const float*>(samples), parts, d_stored.data());
    try {
        output().write(d_stored);
    } catch (const std::system_error&) {
        if (d_data_start)
            output().cut_at(*d_data_start + data_bytes());
        throw;
    }
    d_samples += count;
}

void iq_writer::close(const annotation_source& annotations)
{
    try {
        if (is_archive())
            finish_archive(annotations);
        else
            replace_metadata(annotations);
    } catch (...) {
        d_file.reset();
        throw;
    }
    d_file.reset();
}

void iq_writer::reopen()
{
    const auto& [path, name] = d_settings.samples;
    if (path == "-") {
        d_file.emplace(path, name);
        return;
    }
    if (!d_data_start)
        reject("cannot go on with ", name, ": the pipe was closed");
    d_file.emplace(path, name, true);
    save_metadata();
    output().cut_at(*d_data_start + data_bytes());
}

const open_output& iq_writer::output() const
{
    if (!d_file)
        reject(d_settings.samples.name, " is closed");
    return *d_file;
}

uint64_t iq_writer::data_bytes() const
{
    return d_samples * channels() * 2 * d_type.bytes;
}

std::string iq_writer::member_header(const char* suffix, uint64_t size,
                                     const std::string& owner) const
{
    const std::string& stem = d_settings.archive_stem;
    return tar::header(stem + '/' + stem + suffix, size, owner);
}

void iq_writer::write_metadata(const open_output& to, const annotation_source& annotations) const
{
    to.write(before_annotations(d_settings.global, d_captures.to_json()));
    for (std::string part; annotations && !(part = annotations()).empty();)
        to.write(part);
    to.write(after_annotations);
}

void iq_writer::replace_metadata(const annotation_source& annotations) const
{
    if (const auto& metadata = d_settings.metadata)
        replace_file(metadata->path, metadata->name,
                     [&](const open_output& to) { write_metadata(to, annotations); });
}

void iq_writer::save_metadata()
{
    if (is_archive()) {
        const auto with = [&](const std::string& captures) {
            return before_annotations(d_settings.global, captures) + after_annotations;
        };
        std::string text = with(d_captures.to_json(room_for_first_metadata - with("").size()));
        text.resize(room_for_first_metadata, ' ');
        output().write_at(0, member_header(meta_suffix, text.size()) + text +
                                 member_header(data_suffix, data_bytes(), unfinished));
    } else if (d_has_news) {
        replace_metadata({});
    }
    d_has_news = false;
}

void iq_writer::finish_archive(const annotation_source& annotations) const
{
    const open_output& archive = output();
    const uint64_t data_start = d_data_start.value_or(0);
    const uint64_t data_end = data_start + data_bytes();
    try {
        // The size of the metadata is known only when it has been written.
        const std::string gap = tar::padding(data_bytes());
        const std::string opening = gap + member_header(meta_suffix, 0);
        archive.write(opening);
        write_metadata(archive, annotations);
        const uint64_t size = archive.position().value_or(0) - data_end - opening.size();
        archive.write(tar::padding(size) + std::string(2 * tar::block_bytes, '\0'));
        archive.write_at(data_end + gap.size(), member_header(meta_suffix, size));
    } catch (...) {
        archive.cut_at(data_end); // on a full disk it stays unfinished, and can be read
        throw;
    }
    const std::string data_header = member_header(data_suffix, data_bytes());
    archive.write_at(0, tar::comment(data_start - data_header.size()) + data_header);
}

} // namespace gr::softfec
