# SWI-Prolog's own tests, apart from the known gaps.
.ci/need swi-prolog-nox swi-prolog-test
node test/external/swi-suite.js
