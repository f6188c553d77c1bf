# SPDX-License-Identifier: GPL-3.0-or-later
"""SigMF recordings, and inputs at other sample rates."""

import json
import shutil
import tarfile
import zipfile

import jsonschema
import numpy as np
import pytest
import scipy.signal
from gnuradio import blocks, gr, softfec
from support import command, json_lines, read_ci16, receive, run, samples_of, tshark

PARTS = np.array([0.5, -0.25, -1, 0.75])
SAMPLES = PARTS.view(complex).tolist()


def write_pair(stem, content, datatype="cf32_le", captures=(), encoding="utf-8", **more):
    top = {"core:datatype": datatype, "core:version": "1.0.0", "core:author": "Zoë",
           **{f"core:{key}": value for key, value in more.items()}}
    stem.with_suffix(".sigmf-data").write_bytes(content)
    stem.with_suffix(".sigmf-meta").write_bytes(json.dumps(
        {"global": top, "captures": list(captures), "annotations": []}, ensure_ascii=False,
        indent=1).replace("\n", "\r\n").encode(encoding))
    return stem.with_suffix(".sigmf-meta")


def valid_metadata(data, content):
    metadata = json.loads(content)
    jsonschema.validate(metadata, json.loads((data / "sigmf/sigmf-schema.json").read_text()))
    return metadata


@pytest.mark.parametrize("kind", ["f32", "f64", "i32", "u32", "i16", "u16", "i8", "u8"])
@pytest.mark.parametrize("order", ["le", "be"])
def test_every_complex_type_has_the_right_scale(tmp_path, kind, order):
    bits = int(kind[1:])
    stored = PARTS if kind[0] == "f" else (PARTS + (kind[0] == "u")) * 2 ** (bits - 1)
    content = stored.astype(f"{'<' if order == 'le' else '>'}{kind[0]}{bits // 8}").tobytes()
    meta = write_pair(tmp_path / "a", content, f"c{kind}" + f"_{order}" * (bits > 8))
    assert samples_of(meta) == pytest.approx(SAMPLES, abs=1.5 / 2**min(bits, 20))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("name", ["my é.sigmf-meta", "my é.sigmf-data", "my é"])
def test_a_pair_opens_by_any_name_as_people_save_it(tmp_path, encoding, name):
    write_pair(tmp_path / "my é", np.float32(PARTS).tobytes(), encoding=encoding, sample_rate=5e6,
               captures=[{"core:sample_start": 0, "core:frequency": 1e9}])
    source = softfec.iq_file_source(tmp_path / name)
    assert (source.sample_rate, source.frequency, samples_of(tmp_path / name)) == \
        (5e6, 1e9, SAMPLES)


def test_headers_and_trailers_in_another_dataset_are_skipped(tmp_path):
    first, second = np.float32(PARTS).reshape(2, 2)
    (tmp_path / "raw.bin").write_bytes(b"HEAD" + first.tobytes() + b"H" + second.tobytes() + b"END")
    meta = write_pair(tmp_path / "a", b"", dataset="raw.bin", trailing_bytes=3, captures=[
        {"core:sample_start": 0, "core:header_bytes": 4},
        {"core:sample_start": 1, "core:header_bytes": 1}])
    assert samples_of(meta) == SAMPLES


@pytest.mark.parametrize("first_index", [1000, 0])  # as the standard counts, and as some do
def test_headers_in_a_later_part_of_a_recording(tmp_path, first_index):
    first, second = np.float32(PARTS).reshape(2, 2)
    content = b"HEAD" + first.tobytes() + b"H" + second.tobytes()
    meta = write_pair(tmp_path / "a", content, offset=1000, captures=[
        {"core:sample_start": first_index, "core:header_bytes": 4},
        {"core:sample_start": first_index + 1, "core:header_bytes": 1}])
    assert samples_of(meta) == SAMPLES


@pytest.mark.parametrize("packing", ["", "gz", "xz", "zip"])
def test_archives(tmp_path, packing):
    write_pair(tmp_path / "a", np.float32(PARTS).tobytes())
    path = tmp_path / f"packed.sigmf.{packing}".rstrip(".")
    archive = zipfile.ZipFile(path, "w") if packing == "zip" else tarfile.open(path, f"w:{packing}")
    with archive:
        for part in tmp_path.glob("a.*"):
            (archive.write if packing == "zip" else archive.add)(part, f"a/{part.name}")
    assert samples_of(path) == SAMPLES
    path.write_bytes(path.read_bytes()[:100])
    assert "damaged" in command("rx", path, status=2).stderr


@pytest.mark.parametrize("settings, words", [
    ({"datatype": "ci12"}, "no type of SigMF"), ({"datatype": "ci16"}, "_le or _be"),
    ({"sample_rate": "fast"}, "core:sample_rate"), ({"sample_rate": 0}, "core:sample_rate"),
    ({"num_channels": 65}, "65 channels"), ({"dataset": "gone.bin"}, "gone.bin"),
    ({"metadata_only": True}, "without samples"), ({"trailing_bytes": 99}, "empty"),
    ({"captures": [{"core:sample_start": 9, "core:header_bytes": 1}]}, "beyond the data"),
    ({"captures": [7]}, "list of objects")])
def test_bad_metadata_is_named(tmp_path, settings, words):
    meta = write_pair(tmp_path / "a", bytes(16), **settings)
    assert words in command("rx", meta, status=2).stderr


def test_broken_or_missing_metadata_is_named(tmp_path):
    meta = write_pair(tmp_path / "a", bytes(16))
    meta.write_bytes(meta.read_bytes()[:-3])
    assert "line 8: this is not JSON" in command("rx", meta, status=2).stderr
    meta.unlink()
    assert "is missing" in command("rx", tmp_path / "a.sigmf-data", status=2).stderr
    command("rx", tmp_path / "a.sigmf-data", "--format", "ci16")


def test_other_peoples_recordings(data):
    beacon = data / "sigmf/V16-beacon-NB-IoT-uplink.sigmf-meta"
    assert np.array_equal(samples_of(beacon), read_ci16(beacon.with_suffix(".sigmf-data")) / 32768)
    result = command("rx", beacon, "--json")
    assert result.stdout == "" and "0.64 MS/s" in result.stderr
    assert command("rx", beacon, "--phy", "link", "--json").stdout == ""
    assert "real samples" in command("rx", data / "sigmf/sample.sigmf-meta", status=2).stderr


@pytest.mark.parametrize("up, down", [(5, 4), (2, 1), (1001, 1000), (384, 125), (19, 20)])
def test_a_capture_at_another_rate_gives_the_same_frames(data, tmp_path, up, down):
    samples = read_ci16(data / "wlan/captures/11n_65mbps.ci16")
    resampled = scipy.signal.resample(np.pad(samples, (0, -samples.size % down)),
                                      -(-samples.size // down) * up)
    meta = write_pair(tmp_path / "a", resampled.astype(">c8").tobytes(), "cf32_be",
                      [{"core:sample_start": 0, "core:frequency": 5180e6}],
                      sample_rate=20e6 * up / down)
    lines = json_lines(command("rx", meta, "--json", "--pcap", tmp_path / "out.pcap").stdout)
    frames, _ = receive(samples)
    assert [line["fcs"] for line in lines] == [frame.data[-4:].hex() for frame in frames]
    starts = np.array([frame.sample for frame in frames])
    assert [line["sample"] for line in lines] == pytest.approx(starts * up / down, abs=4)
    rows = np.array(tshark(tmp_path / "out.pcap", "radiotap.mactime", "radiotap.channel.freq"), int)
    preambles = [{"legacy": 20, "ht": 36}[frame.mode.format] for frame in frames]
    assert rows[:, 0] == pytest.approx(starts / 20 + preambles, abs=1.1)
    assert set(rows[:, 1]) == {5180}


@pytest.mark.parametrize("name", ["out.sigmf-data", "out.sigmf-meta", "out.sigmf"])
@pytest.mark.parametrize("options", ["--phy link --rate 3e6 --symbol-rate 7e5", "--rate 25e6"])
def test_written_recordings_are_valid_and_need_no_options(data, tmp_path, name, options):
    (tmp_path / "file").write_bytes(bytes(3000))
    command("tx", "file", "--output", name, "--format", "ci16", "--channel", 36, *options.split(),
            cwd=tmp_path)
    if name == "out.sigmf":
        content = tarfile.open(tmp_path / name).extractfile("out/out.sigmf-meta").read()
    else:
        content = (tmp_path / "out.sigmf-meta").read_bytes()
    assert valid_metadata(data, content)["captures"][0]["core:frequency"] == 5180e6
    phy = options.split()[:2] if "link" in options else []
    assert len(json_lines(command("rx", name, "--json", *phy, cwd=tmp_path).stdout)) == \
        (3 if phy else 2)


def test_frames_become_annotations(data, tmp_path):
    shutil.copy(data / "wlan/captures/11a_24mbps.ci16", tmp_path / "raw.ci16")
    lines = json_lines(command("rx", "raw.ci16", "--json", "--annotations", "first.sigmf-meta",
                               cwd=tmp_path).stdout)
    marks = valid_metadata(data, (tmp_path / "first.sigmf-meta").read_bytes())["annotations"]
    assert [(mark["core:sample_start"], mark["softfec:fcs"]) for mark in marks] == \
        [(line["sample"], line["fcs"]) for line in lines]
    assert "legacy MCS 4" in {mark["core:label"] for mark in marks}
    for mark in marks:  # 96 bits in each symbol of 80 samples
        assert mark["core:sample_count"] == 400 + 80 * -(-(8 * mark["softfec:length"] + 22) // 96) \
            or mark["core:label"] != "legacy MCS 4"

    # The new metadata opens the raw file, and its annotations are kept.
    command("rx", "first.sigmf-meta", "--annotations", "second.sigmf-meta", cwd=tmp_path)
    again = valid_metadata(data, (tmp_path / "second.sigmf-meta").read_bytes())
    assert len(again["annotations"]) == 2 * len(marks) > 0
    assert "overwritten" in command("rx", "first.sigmf-meta", "--annotations", "first.sigmf-meta",
                                    status=2, cwd=tmp_path).stderr


def test_the_sink_block_writes_what_the_source_reads(tmp_path):
    sink = softfec.iq_file_sink(tmp_path / "a.sigmf", "ci8", 2e6)
    flowgraph = gr.top_block()
    flowgraph.connect(blocks.vector_source_c(SAMPLES), sink)
    run(flowgraph)
    assert samples_of(tmp_path / "a.sigmf") == SAMPLES and sink.error() == ""


def test_comments_and_last_commas_are_passed_over(tmp_path):
    (tmp_path / "a#1,}.bin").write_bytes(bytes(16))
    (tmp_path / "a.sigmf-meta").write_text("""// the roof antenna, 5" dish
        {"global": {"core:datatype": "ci16_le",  # was ci8
                    /* "core:sample_rate": 1, */ "core:sample_rate": 25e6,
                    "core:description": "a \\" // b", "core:dataset": "a#1,}.bin", // last
                   }, "captures": [{"core:frequency": 1e9},],}""")
    source = softfec.iq_file_source(tmp_path / "a.sigmf-meta")
    assert (source.format, source.sample_rate, source.frequency) == ("ci16", 25e6, 1e9)


def test_a_dataset_name_with_a_zero_byte_is_named(tmp_path):
    (tmp_path / "a.sigmf-meta").write_text('{"global": {"core:dataset": "a\\u0000"}}')
    with pytest.raises(ValueError, match="a.sigmf-meta: core:dataset"):
        softfec.iq_file_source(tmp_path / "a.sigmf-meta")


def test_an_archive_with_any_byte_damaged_is_read_or_refused_by_name(tmp_path):
    path = tmp_path / "a.sigmf.zip"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("é.sigmf-meta", '{"global": {"core:datatype": "ci8"}}')
        archive.writestr("é.sigmf-data", bytes(64))
    whole = path.read_bytes()
    for at in range(len(whole)):
        path.write_bytes(whole[:at] + b"\xff" + whole[at + 1:])
        try:
            assert softfec.iq_file_source(path).format == "ci8"
        except ValueError as mistake:
            assert str(path) in str(mistake)
