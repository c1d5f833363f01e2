<?xml version="1.0" encoding="UTF-8"?>
<credits>
  <credit invoice="2026-041" amount="15.50">Ten whips arrived dry</credit>
  <credit invoice="2026-024" amount="45.00">Delivery was late</credit>
</credits>
