# SPDX-License-Identifier: GPL-3.0-or-later
"""Writes Companion's Code variable, with the codes that the registry has.

    fill_in_codes.py TEMPLATE OUTPUT SOFTFEC_COMMAND
"""

import json
import subprocess
import sys
import textwrap
from pathlib import Path

template, output, command = sys.argv[1:]


def listed(*options: str) -> str:
    return subprocess.check_output([sys.executable, command, "code", "list", *options], text=True)


names = [json.loads(line)["name"] for line in listed("--json").splitlines()]
Path(output).write_text(Path(template).read_text().replace("@NAMES@", json.dumps(names))
                        .replace("@LIST@", textwrap.indent(listed().strip(), "    ")))
