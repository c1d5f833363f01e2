#!/usr/bin/env bash
# The reader, the writer and arithmetic agree with swipl.
.ci/need swi-prolog-nox
node test/external/language/differential.js
