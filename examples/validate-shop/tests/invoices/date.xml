<invoice order="1">
  <date>14.03.2026</date>
  <total>3.00</total>
</invoice>
