# Seeded random shapes and graphs give the same results as in the package shacl-engine.
node test/external/validate/random-shapes.js
