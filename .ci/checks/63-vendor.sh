# Programs for CHR, CLP(Q) and the SICStus dialect print what swipl prints, after `compat --vendor`.
.ci/need swi-prolog-nox
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
for name in primes mixture suspension; do
  program=test/external/vendor/$name.pl
  node dist/cli.cjs compat --vendor "$work/$name" "$program"
  test -s "$work/$name/LICENSE.swi-prolog"
  diff <(swipl -g main -t halt "$program" 2>&1) \
    <(node dist/cli.cjs -p "library=$work/$name" -g main -t halt "$program" 2>&1)
done
echo '3 passed, 0 failed'
