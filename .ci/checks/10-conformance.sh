# The conformance suite: on WebAssembly, on JavaScript, and collecting every few calls.
for tier in compiled interpreted; do
  ../shared/conformance/run --prolog "node dist/cli.cjs --tier=$tier"
done
HORNBEAM_STRESS=1 ../shared/conformance/run --prolog "node dist/cli.cjs --tier=compiled"
