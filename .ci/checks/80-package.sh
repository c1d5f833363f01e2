# The package, installed from a tarball and from a git URL.
node test/external/embedding/package.js
