# SPDX-License-Identifier: GPL-3.0-or-later
"""Whatever `rx --annotations` writes for a file, `rx` reads again."""

import gzip
import json
import shutil
import wave

import numpy as np
import pytest
import scipy.io
from gnuradio import softfec
from support import ROOT, command, json_lines

RATE = 48000
CCSDS = "--phy ccsds --symbol-rate 9600"
FRAMES = np.random.default_rng(1).bytes(3 * 223)


def signal(**link):
    sender = softfec.ccsds_transmitter(RATE, 9600, **link)
    return np.pad(np.r_[sender.transmit(FRAMES), sender.flush()], 500) / 4


def save_wav(path, width, *channels):
    with wave.open(str(path), "wb") as file:
        file.setparams((len(channels), width, RATE, 0, "NONE", ""))
        values = np.int32(np.stack(channels, axis=1) * 2**31).reshape(-1, 1)
        file.writeframes(values.view(np.uint8)[:, 4 - width:].tobytes())


def save_archive(path):
    (path.parent / "frames").write_bytes(FRAMES)
    command("tx", path.parent / "frames", "--output", path, "--rate", RATE, *CCSDS.split())


IQ, AUDIO = signal(offset=500), signal(offset=12000).real
INPUTS = {
    "a.cf32": (IQ.tofile, "--rate 48000"),
    "a\x1b.cf32": (IQ.tofile, "--rate 48000"),
    "a.bin.gz": (lambda path: path.write_bytes(gzip.compress(IQ.astype(complex).tobytes())),
                 "--rate 48000 --format cf64"),
    "soft.f32": (signal(modulation="none").real.copy().tofile, ""),
    "mono.wav": (lambda path: save_wav(path, 2, AUDIO), ""),
    "stereo.wav": (lambda path: save_wav(path, 2, 0 * AUDIO, AUDIO), ""),
    "24-bit.wav": (lambda path: save_wav(path, 3, IQ.real, IQ.imag), ""),
    "a.mat:variable=y": (lambda path: scipy.io.savemat(path.with_name("a.mat"),
                                                       {"x": 0 * IQ, "y": IQ, "fs": RATE}), ""),
    "a.sigmf": (save_archive, "")}


@pytest.mark.parametrize("name, folder", [*((name, ".") for name in INPUTS), ("a.cf32", "notes")])
def test_annotations_open_the_samples_that_they_describe(tmp_path, name, folder):
    save, options = INPUTS[name]
    before, after = tmp_path / "before", tmp_path / "after"
    (before / "notes").mkdir(parents=True)
    save(before / name)

    def frames(source, *more, cwd):
        return json_lines(command("rx", source, "--json", *CCSDS.split(), *more, cwd=cwd).stdout)

    first = frames(name, "--annotations", f"{folder}/1.sigmf-meta", *options.split(), cwd=before)
    assert bytes.fromhex("".join(frame["data"] for frame in first)) == FRAMES
    before.rename(after)
    assert frames(f"{folder}/1.sigmf-meta", "--annotations", "2.sigmf-meta", cwd=after) == first
    assert frames(after / "2.sigmf-meta", cwd=tmp_path) == first
    marks = json.loads((after / "2.sigmf-meta").read_text())["annotations"]
    assert [mark["core:sample_start"] for mark in marks] == sorted(2 * [frame["sample"]
                                                                        for frame in first])


def test_version_1_1_of_the_extension_keeps_opening(tmp_path):
    stored = ROOT / "tests/files/annotations-1.1.0.sigmf-meta"
    direct, described = (command("rx", path, "--phy", "link", "--json").stdout
                         for path in (stored.with_name("transfer-v1.sigmf"), stored))
    assert direct == described != ""
    shutil.copy(stored, tmp_path)
    assert "transfer-v1.sigmf, which is missing" in command("rx", tmp_path / stored.name,
                                                            status=2).stderr


@pytest.mark.parametrize("source, words", [("a.sigmf-meta", "without samples"),
                                           ("/dev/zero", "missing"), (["x"], "cannot be")])
def test_metadata_cannot_refer_to_itself_or_to_a_device(tmp_path, source, words):
    (tmp_path / "a.sigmf-meta").write_text(json.dumps(
        {"global": {"core:metadata_only": True, "softfec:recording": source}}))
    with pytest.raises(ValueError, match=words):
        softfec.iq_file_source(tmp_path / "a.sigmf-meta")


def test_annotations_do_not_count_towards_the_limit_on_metadata(tmp_path):
    IQ.tofile(tmp_path / "a.sigmf-data")
    marks = [{"core:sample_start": 10**6 + start, "core:comment": 200 * "é]"}
             for start in range(60000)]
    text = json.dumps({"annotations": marks, "captures": [{"core:frequency": 1e9}], "global": {
        "core:datatype": "cf32_le", "core:sample_rate": RATE}}, indent=2, ensure_ascii=False)
    assert (tmp_path / "a.sigmf-meta").write_bytes(text.encode()) > 36 << 20
    command("rx", "a.sigmf-meta", *CCSDS.split(), "--annotations", "b.sigmf-meta", cwd=tmp_path)
    assert json.loads((tmp_path / "b.sigmf-meta").read_text())["annotations"][3:] == marks
    assert softfec.iq_file_source(tmp_path / "b.sigmf-meta").frequency == 1e9

    (tmp_path / "a.sigmf-meta").write_bytes(text.replace("1059990,", "1059990").encode())
    with pytest.raises(ValueError, match=f"line {5 + 4 * 59990}: this is not JSON"):
        softfec.iq_file_source(tmp_path / "a.sigmf-meta")
