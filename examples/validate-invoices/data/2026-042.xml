<?xml version="1.0" encoding="UTF-8"?>
<invoice number="2026-042" issued="2026-03-09" due="2026-04-08">
  <line><item>Bark mulch, 3 m³</item><amount>187.50</amount></line>
  <line><item>Delivery</item><amount>45.00</amount></line>
  <total>223.50</total>
</invoice>
