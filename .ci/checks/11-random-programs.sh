.ci/need swi-prolog-nox
node test/external/random-programs.js
