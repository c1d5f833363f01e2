#!/usr/bin/env bash
# `hornbeam compat` has nothing to report on the conformance programs, which all run.
passed=0
failed=0
for program in ../shared/conformance/programs/*/; do
  if report=$(node dist/cli.cjs compat "$program" 2>&1) && [ -z "$report" ]; then
    passed=$((passed + 1))
  else
    failed=$((failed + 1))
    echo "$report"
  fi
done
echo "$passed passed, $failed failed"
[ "$failed" -eq 0 ]
