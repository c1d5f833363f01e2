# JSON, CSV, regular expressions, dates and Base64 on seeded random input, against swipl.
node test/external/data/differential.js
