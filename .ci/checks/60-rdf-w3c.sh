# The W3C suites for Turtle, TriG, N-Triples, N-Quads and RDF/XML.
node dist/cli.cjs test/external/rdf/w3c.pl ../shared/w3c
