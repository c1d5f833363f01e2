<invoice order="1001">
  <date>2026-03-14</date>
  <total>0.30</total>
</invoice>
