# The conformance suite, with hot code compiled as usual and with each tier forced.
for tier in mixed interpreted compiled; do
  ../shared/conformance/run --prolog "node dist/cli.cjs --tier=$tier"
done
