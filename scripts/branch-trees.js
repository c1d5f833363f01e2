// Turns each jump table of a WebAssembly module into a tree of comparisons, for the many cloud machines
// that do not predict indirect jumps.

const TABLE = /br_table (.*)/g;
const FUNCTION = /^ \(func .*\n/gm;
const KEY = '$tableKey';

/** The runs of keys that lead to one label, as the first key of each and its label. */
function runsOf(labels) {
  return labels.flatMap((label, key) => (label === labels[key - 1] ? [] : [{ key, label }]));
}

function tree(runs) {
  if (runs.length === 1) return `(br ${runs[0].label})`;
  const middle = runs.length >> 1;
  const test = `(i32.ge_u (local.get ${KEY}) (i32.const ${runs[middle].key}))`;
  if (runs.length === 2) return `(br_if ${runs[1].label} ${test}) (br ${runs[0].label})`;
  return `(if ${test} (then ${tree(runs.slice(middle))})) ${tree(runs.slice(0, middle))}`;
}

/** For a module in the flat text format, where the key of a table is on the stack. */
export function withBranchTrees(text) {
  return text
    .replaceAll(FUNCTION, (head) => `${head}(local ${KEY} i32)\n`)
    .replaceAll(TABLE, (_, labels) => `local.set ${KEY} ${tree(runsOf(labels.split(' ')))}`);
}
