# SPDX-License-Identifier: GPL-3.0-or-later
"""scripts/check-layers, on a small tree that keeps the rules until one line is added."""

import runpy

import pytest
from support import ROOT

check = runpy.run_path(str(ROOT / "scripts/check-layers"))["main"]

SOUND = {
    "include/gnuradio/softfec/codec.h": "",
    "include/gnuradio/softfec/ldpc/code.h": "#include <gnuradio/softfec/codec.h>",
    "include/gnuradio/softfec/wlan/packet.h": "#include <gnuradio/softfec/ldpc/code.h>",
    "lib/dsp/filter.h": "#include <gnuradio/fft/fft.h>",
    "lib/codes/family.h": '#include "dsp/filter.h"',
    "lib/codes/shared/scale.h": '#include "codes/family.h"',
    "lib/codes/ldpc/graph.h": '#include "codes/shared/scale.h"',
    "lib/codes/nonbinary/graph.h": '#include "codes/ldpc/graph.h"',
    "lib/phy/wlan/rx/search.h": "#include <gnuradio/softfec/wlan/packet.h>",
    "lib/blocks/phy/receiver.h": '#include "phy/wlan/rx/search.h"\n#include <pmt/pmt.h>',
    "python/softfec/__init__.py": "from .blocks.sinks import sink",
    "python/softfec/codes.py": "from gnuradio import gr",
    "python/softfec/blocks/sinks.py": "from .. import codes",
    "python/softfec/phy/wlan.py": "from ..blocks.sinks import sink"}


@pytest.mark.parametrize("path, line, words", [
    ("lib/dsp/filter.cc", '#include "codes/family.h"', "codes comes after dsp"),
    ("lib/dsp/filter.cc", '#include "../codes/family.h"', "codes comes after dsp"),
    ("include/gnuradio/softfec/codec.h", "#include <gnuradio/softfec/wlan/packet.h>",
     "phy comes after codes"),
    ("lib/codes/registry.cc", '#include "codes/ldpc/graph.h"', "codes may not know codes/ldpc"),
    ("lib/codes/shared/scale.cc", "#include <gnuradio/softfec/ldpc/code.h>", "may not know"),
    ("lib/codes/ldpc/graph.cc", '#include "codes/nonbinary/graph.h"', "may not know"),
    ("lib/phy/link/search.cc", '#include "phy/wlan/rx/search.h"', "may not know phy/wlan"),
    ("lib/blocks/flow/tags.cc", '#include "blocks/phy/receiver.h"', "may not know blocks/phy"),
    ("lib/phy/layer.cc", "#include <pmt/pmt.h>", "scheduler"),
    ("lib/phy/layer.cc", "#include <gnuradio/sync_block.h>", "scheduler"),
    ("lib/misc/tools.cc", "", "has no place"),
    ("include/gnuradio/softfec/tools.h", "", "has no place"),
    ("python/softfec/blocks/meters.py", "from ..phy.wlan import monitor", "imports phy"),
    ("python/softfec/blocks/meters.py", "def late():\n    from .. import phy", "imports phy"),
    ("python/softfec/codes.py", "import gnuradio.softfec.blocks.sinks", "imports blocks"),
    ("python/softfec/codes.py", "from gnuradio import softfec", "imports __init__")])
def test_a_breach_is_named(tmp_path, capsys, path, line, words):
    def status_with(files):
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text)
        return check(str(tmp_path))

    assert status_with(SOUND) == 0
    assert status_with({path: line}) == 1
    assert any(fault.startswith(f"{path}: ") and words in fault
               for fault in capsys.readouterr().out.splitlines())
