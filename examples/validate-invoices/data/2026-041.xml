<?xml version="1.0" encoding="UTF-8"?>
<invoice number="2026-041" issued="2026-03-02" due="2026-04-01">
  <line><item>Hornbeam whips, 200</item><amount>310.00</amount></line>
  <line><item>Spiral guards, 200</item><amount>58.40</amount></line>
  <total>368.40</total>
</invoice>
