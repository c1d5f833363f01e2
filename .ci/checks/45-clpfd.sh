.ci/need swi-prolog-nox
node test/external/clpfd-differential.js
