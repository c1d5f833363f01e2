// Reads the markup of several Debian packages in Hornbeam and in swipl, and compares the terms.
import { execFile, execFileSync } from 'node:child_process';
import { lstatSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { promisify } from 'node:util';
import { gunzipSync } from 'node:zlib';
import { firstDifference } from './corrections.js';

const scratch = mkdtempSync(join(tmpdir(), 'hornbeam-markup-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

function filesOf(packages, pattern) {
  const paths = execFileSync('dpkg', ['-L', ...packages.split(' ')], { encoding: 'utf8' });
  const files = paths.split('\n').filter((path) => pattern.test(path) && lstatSync(path).isFile());
  if (files.length === 0) throw new Error(`${packages} has no file that matches ${pattern}`);
  return files.map((path) => {
    if (!path.endsWith('.gz')) return path;
    const unpacked = join(scratch, basename(path, '.gz'));
    writeFileSync(unpacked, gunzipSync(readFileSync(path)));
    return unpacked;
  });
}

const structure = (options) => `structure([max_errors(-1), ${options}])`;
const HTML = 'html(html5, [syntax_errors(print)])';
const GROUPS = [
  ['swi-prolog-test', /\/sgml\/.*\.(sgml|xml)$/, structure('dialect(sgml)')],
  ['shared-mime-info', /freedesktop\.org\.xml$/, structure('dialect(xml)')],
  ['shared-mime-info', /freedesktop\.org\.xml$/, structure('dialect(xmlns), space(remove)')],
  ['swi-prolog-doc', /\.html$/, HTML],
  ['debian-policy docbook-xsl linuxdoc-tools', /\.html$/, HTML],
  ['linuxdoc-tools debiandoc-sgml-doc', /\.html$/, 'html(html4, [syntax_errors(print)])'],
  ['docbook-xsl', /\/(html|fo|common|images)\/.*\.(xsl|xml|svg)$/, structure('dialect(xmlns)')],
  ['docbook-xml iso-codes', /\.xml$/, structure('dialect(xml)')],
  ['docbook docbook-dsssl-doc linuxdoc-tools', /\.sgml?(\.gz)?$/, structure('dialect(sgml)')],
];
const CATALOGS = [
  '/usr/share/sgml/docbook/dtd/4.5/catalog',
  '/usr/share/sgml/entities/sgml-iso-entities-8879.1986/catalog',
];

async function dump([command, ...args], jobs) {
  const { stdout } = await promisify(execFile)(
    command,
    [
      ...args,
      '-q',
      '-g',
      `dump_all('${jobs}')`,
      '-t',
      'halt',
      join(import.meta.dirname, 'dump.pl'),
    ],
    {
      maxBuffer: 1 << 29,
      env: { ...process.env, LC_ALL: 'C.UTF-8', SGML_CATALOG_FILES: CATALOGS.join(':') },
    },
  );
  return stdout.trimEnd().split('\n');
}

const hornbeam = [process.execPath, join(import.meta.dirname, '../../../dist/cli.cjs')];
let [passed, failed] = [0, 0];
for (const [packages, pattern, load] of GROUPS) {
  if (!packages.includes(process.argv[2] ?? '')) continue;
  const files = filesOf(packages, pattern);
  const jobs = join(scratch, 'jobs.pl');
  writeFileSync(jobs, files.map((file) => `job('${file}', ${load}).\n`).join(''));
  const [ours, theirs] = await Promise.all([dump(hornbeam, jobs), dump(['swipl'], jobs)]);
  const tally = new Map();
  for (const [index, file] of files.entries()) {
    const corrections = new Set();
    const difference = firstDifference(
      JSON.parse(ours[index]),
      JSON.parse(theirs[index]),
      corrections,
    );
    if (difference === undefined) passed++;
    else {
      failed++;
      console.log(`FAIL ${file}: ${difference}`);
    }
    const outcome =
      difference === undefined ? [...corrections].join(' and ') || 'the same' : 'different';
    tally.set(outcome, (tally.get(outcome) ?? 0) + 1);
  }
  console.log(
    `${packages}: ${[...tally].map(([outcome, count]) => `${count} ${outcome}`).join(', ')}`,
  );
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed === 0 ? 0 : 1;
