# The browser build and the playground, in Chromium.
.ci/need chromium
node scripts/browser.js
node test/external/embedding/browser.js
