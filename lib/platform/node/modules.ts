/** An `import` of these would make Node load all that they offer, streams included, at every start. */
export const fs = process.getBuiltinModule('node:fs');
export const paths = process.getBuiltinModule('node:path');
