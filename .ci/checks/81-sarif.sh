# SARIF reports conform to the schema, which Microsoft's package carries.
tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT
npm install --silent --no-audit --ignore-scripts --legacy-peer-deps --prefix "$tools" \
  @microsoft/jest-sarif@1.0.0-beta.0 ajv@8.20.0 ajv-draft-04@1.0.0 ajv-formats@3.0.1
node test/external/validate/sarif.js "$tools"
