#!/usr/bin/env bash
# Every library that we ship has the documented exports of swipl's, autoloaded where those are.
.ci/need swi-prolog-nox swi-prolog-doc
node test/external/library-exports.js
