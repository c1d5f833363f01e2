# A CHR program and a CLP(Q) program print what swipl prints, after `compat --vendor`.
.ci/need swi-prolog-nox
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
for name in primes mixture; do
  program=test/external/vendor/$name.pl
  node dist/cli.cjs compat --vendor "$work/$name" "$program"
  test -s "$work/$name/LICENSE.swi-prolog"
  diff <(swipl -g main -t halt "$program" 2>&1) \
    <(node dist/cli.cjs -p "library=$work/$name" -g main -t halt "$program" 2>&1)
done
echo '2 passed, 0 failed'
