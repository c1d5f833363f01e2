# `validate --endpoint` on Virtuoso gives the findings of the file.
.ci/need virtuoso-opensource-7-bin
node test/external/validate/endpoint.js
