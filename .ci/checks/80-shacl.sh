# The W3C SHACL Core tests, through the library behind `hornbeam validate`.
node test/external/validate/shacl.js ../shared/w3c/shacl-core 98
