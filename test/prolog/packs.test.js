import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { runCommand, temporaryFolder } from '../support/prolog.js';

const pack = (folder, greeting, facts = '') => ({
  [`${folder}/pack.pl`]: `name(greet).\nversion('1.0').\ntitle('Greetings').\n${facts}`,
  [`${folder}/prolog/greet.pl`]: `:- module(greet, [greet/0]).\ngreet :- writeln(${greeting}).`,
});

/** Runs goals for a user whose home is the folder. */
function user(files) {
  const home = temporaryFolder(files);
  const env = {
    HOME: home,
    XDG_DATA_HOME: '',
    XDG_DATA_DIRS: join(home, 'common'),
    LOCALAPPDATA: '',
    ProgramData: '',
  };
  const run = async (goal, ...words) => {
    const { stdout, stderr } = await runCommand([...words, '-q', '-g', goal, '-t', 'halt'], {
      cwd: home,
      env,
    });
    return stdout + stderr;
  };
  return { home, run, packs: join(home, '.local/share/swi-prolog/pack') };
}

const GREET = 'use_module(library(greet)), greet';

test("the user's packs come before everyone's, and --no-packs leaves out both", async (t) => {
  const { run } = user({
    ...pack('.local/share/swi-prolog/pack/greet', 'mine'),
    ...pack('common/swi-prolog/pack/greet', 'theirs'),
  });
  t.is(await run(GREET), 'mine\n');
  t.regex(await run(GREET, '--no-packs'), /does not exist/);
});

test('a pack installs from a folder, upgrades on request, and is removed', async (t) => {
  const { run, packs } = user({
    ...pack('old', 'hello'),
    ...pack('new', 'hi', 'requires(absent).'),
  });
  t.is(await run(`pack_install(old), ${GREET}`), 'hello\n');
  t.is(await run(`pack_install(new), ${GREET}`), 'hello\n');
  t.regex(
    await run(`pack_install(new, [upgrade(true)])`),
    /requires absent, which is not installed/,
  );
  t.is(await run(`${GREET}, pack_property(greet, version(V)), writeln(V)`), 'hi\n1.0\n');
  t.is(await run('pack_remove(greet)'), '');
  t.deepEqual(readdirSync(packs), []);
});

test('pack_upgrade/1 goes to where the pack says', async (t) => {
  const { run } = user({ ...pack('old', 'hello', 'download(new).'), ...pack('new', 'hi') });
  t.is(await run(`pack_install(old), pack_upgrade(greet), ${GREET}`), 'hi\n');
});

test('a pack that asks for it autoloads', async (t) => {
  const { run } = user(pack('source', 'hello', 'autoload(true).'));
  await run('pack_install(source)');
  t.is(await run('greet'), 'hello\n');
});

test('removing a linked pack leaves its source', async (t) => {
  const { run, home } = user(pack('source', 'hello'));
  t.is(await run(`pack_install(source, [link(true)]), ${GREET}, pack_remove(greet)`), 'hello\n');
  t.true(existsSync(join(home, 'source/prolog/greet.pl')));
});

for (const name of ['greet-1.0.tgz', 'greet-1.0.zip'])
  test(`a pack installs from ${name}`, async (t) => {
    const { run } = user(pack('greet-1.0', 'hello'));
    const how = name.endsWith('zip') ? 'format(zip)' : 'format(gnutar), filter(gzip)';
    t.is(
      await run(
        `archive_create('${name}', ['greet-1.0'], [${how}]), pack_install('${name}'), ${GREET}`,
      ),
      'hello\n',
    );
  });

test('a pack installs from a git repository', async (t) => {
  const { run, home } = user(pack('greet.git', 'hello'));
  const git = (...words) =>
    execFileSync('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.org', ...words], {
      cwd: join(home, 'greet.git'),
    });
  for (const words of ['init -q', 'add .', 'commit -qm first']) git(...words.split(' '));
  t.is(await run(`pack_install('file://${home}/greet.git'), ${GREET}`), 'hello\n');
  t.regex(await run(`pack_install('file://${home}/absent.git')`), /git could not fetch the pack/);
});

/** @type {[about: string, files: object, message: RegExp][]} */
const refusals = [
  ['a bare name', {}, /source is no folder, archive or URL/],
  ['a folder without pack.pl', { 'source/prolog/a.pl': '', 'source/README': '' }, /no pack\.pl/],
  [
    'a name that leads elsewhere',
    { 'source/prolog/a.pl': '', 'source/pack.pl': "name('../x')." },
    /pack_name/,
  ],
  [
    'native code',
    {
      ...pack('source', 'a'),
      'source/c/a.c': '',
      'source/prolog/a.pl': ':- use_foreign_library(foreign(a)).',
    },
    /needs native code/,
  ],
];
for (const [about, files, message] of refusals)
  test(`pack_install/1 refuses ${about}, and leaves nothing behind`, async (t) => {
    const { run, packs } = user(files);
    t.regex(await run('pack_install(source)'), message);
    t.deepEqual(readdirSync(packs), []);
  });

test('a folder with an index autoloads', async (t) => {
  const { run } = user({ 'lib/words.pl': ':- module(words, [word//0]).\nword --> [a].' });
  t.is(
    await run('make_library_index(lib), autoload_path(lib), word([a], Rest), writeln(Rest)'),
    '[]\n',
  );
});
