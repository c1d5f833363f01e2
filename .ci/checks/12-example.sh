# The example of `npm start` prints the same under swipl.
.ci/need swi-prolog-nox
diff <(swipl examples/library-catalogue/main.pl) <(npm start --silent)
echo '1 passed, 0 failed'
