# Real XML, HTML and SGML files give the same terms as in swipl.
.ci/need swi-prolog-nox swi-prolog-doc swi-prolog-test shared-mime-info iso-codes debian-policy \
  debiandoc-sgml-doc docbook docbook-dsssl-doc docbook-xml docbook-xsl linuxdoc-tools
node test/external/markup/real-files.js
