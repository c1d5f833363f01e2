# The SPARQL client against Virtuoso. This package holds only the programs, so it starts no service.
.ci/need virtuoso-opensource-7-bin
node test/external/rdf/virtuoso.js
