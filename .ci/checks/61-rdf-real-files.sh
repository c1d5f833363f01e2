# Real Turtle files give the same terms as in swipl.
.ci/need lv2-dev
node test/external/rdf/real-files.js
