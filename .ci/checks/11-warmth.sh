node test/external/warmth.js
