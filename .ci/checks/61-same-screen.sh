#!/usr/bin/env bash
# Varied queries give the same screen in tmux as they do in swipl.
command -v python3 >/dev/null || .ci/need python3
.ci/need swi-prolog-nox tmux
python3 test/external/terminal/same-screen.py
