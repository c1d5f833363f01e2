#!/usr/bin/env bash
# The toplevel and the debugger, driven by keys through a pseudo-terminal.
command -v python3 >/dev/null || .ci/need python3
python3 test/external/terminal/keys.py
