# SWI-Prolog's own tests of threads. A few look at its internals, or need its speed on many cores.
[ -d "$(swipl --home)/test" ] || .ci/need swi-prolog-test
result=$(../shared/swi-suite --prolog "node dist/cli.cjs" --verbose thread || true)
echo "$result"
[ "$(tail -n 1 <<< "$result" | cut -d ' ' -f 1)" -ge 110 ]
