# The W3C's XML conformance suite, through `hornbeam validate`.
node test/external/validate/strict-xml.js ../shared/w3c/run-xml
