# The W3C tests of SHACL-SPARQL.
node test/external/validate/shacl.js ../shared/w3c/shacl-sparql 23
