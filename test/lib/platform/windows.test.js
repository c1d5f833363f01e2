// The product on a pretended Windows: `path.win32` says which file a name means, and a folder holds the disks.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, win32 } from 'node:path';
import test from 'ava';

const WORKING_DIRECTORY = 'C:\\App';
const FILES = {
  'C:\\App\\data\\a.txt': 'a',
  'C:\\App\\data\\main.pl': ":- include('sub\\\\part').",
  'C:\\App\\data\\sub\\part.pl': 'part(1).',
  'C:\\App\\database.txt': 'secret',
  'C:\\secret.txt': 'secret',
  'D:\\App\\data\\a.txt': 'secret',
  '\\\\files\\team\\in\\b.txt': 'b',
  '\\\\files\\team\\secret.txt': 'secret',
  '\\\\other\\share\\a.txt': 'secret',
};
const LINKS = {
  'C:\\App\\data\\up': '\\\\?\\C:\\',
  'C:\\App\\data\\rooted': '\\secret.txt',
  'C:\\App\\data\\far': '\\\\other\\share',
};

const disks = fs.mkdtempSync(join(tmpdir(), 'hornbeam-'));
const touched = [];
const located = (name) =>
  join(disks, win32.resolve(WORKING_DIRECTORY, name).toLowerCase().replaceAll('\\', '/'));

for (const [name, content] of Object.entries(FILES)) {
  fs.mkdirSync(dirname(located(name)), { recursive: true });
  fs.writeFileSync(located(name), content);
}
for (const [name, target] of Object.entries(LINKS)) fs.symlinkSync(target, located(name));
test.after.always(() => fs.rmSync(disks, { recursive: true }));

const platform = Object.getOwnPropertyDescriptor(process, 'platform');
Object.defineProperty(process, 'platform', { value: 'win32' });
const { Prolog } = createRequire(import.meta.url)('../../../dist/index.js');
Object.defineProperty(process, 'platform', platform);

process.cwd = () => WORKING_DIRECTORY;
for (const name of ['open', 'stat', 'lstat', 'readlink', 'access', 'readdir']) {
  const real = fs[`${name}Sync`];
  fs[`${name}Sync`] = (path, ...rest) => {
    if (!/^([a-z]:|\/\/)/i.test(path)) return real(path, ...rest);
    touched.push(path);
    return real(located(path), ...rest);
  };
}

const prolog = new Prolog({ permissions: { read: ['c:\\app\\Data', '\\\\files\\team\\in'] } });
const read = (File) => String(prolog.once('read_file_to_string(File, Text, [])', { File }).Text);

for (const [name, content] of [
  ['data\\a.txt', 'a'],
  ['C:\\APP\\DATA\\A.TXT', 'a'],
  ['C:data\\a.txt', 'a'],
  ['\\App\\data/sub\\..\\a.txt', 'a'],
  ['\\\\?\\C:\\App\\data\\a.txt', 'a'],
  ['data\\up\\App\\data\\..\\..\\..\\a.txt', 'a'],
  ['\\\\files\\team\\in\\b.txt', 'b'],
  ['//FILES/team/../in/b.txt', 'b'],
  ['\\\\?\\UNC\\files\\team\\in\\b.txt', 'b'],
])
  test(`${name} is read`, (t) => t.is(read(name), content));

for (const File of [
  'data\\..\\database.txt',
  'C:/App/data/..\\..\\secret.txt',
  'C:..\\secret.txt',
  'D:\\App\\data\\a.txt',
  '\\secret.txt',
  '\\\\?\\C:\\App\\data\\..\\..\\secret.txt',
  '\\\\.\\C:\\secret.txt',
  '\\\\.\\pipe\\name',
  '/$hornbeam/../secret.txt',
  '/$hornbeam\\..\\secret.txt',
  'data\\up\\secret.txt',
  'data\\up.\\secret.txt',
  'data\\up::$INDEX_ALLOCATION\\secret.txt',
  'data\\.. \\database.txt',
  'data\\rooted',
  'data\\NUL',
  'data\\com1.txt',
  'data\\far\\a.txt',
  '\\\\files\\team\\in\\..\\secret.txt',
  '\\\\other\\share\\a.txt',
]) {
  test(`${File} is refused, and no other host is asked`, (t) => {
    t.throws(() => prolog.once('open(File, read, _)', { File }), { message: /read permission/ });
    t.false(touched.some((path) => path.startsWith('//other')));
  });
}

test('a program finds the files beside it, and the libraries', (t) => {
  prolog.consult('data\\main.pl');
  t.is(prolog.once('use_module(library(lists)), part(X)').X, 1);
});

for (const [goal, Name, expected] of [
  ['absolute_file_name(Name, X)', 'data\\sub\\..\\a.txt', 'C:/App/data/a.txt'],
  ['file_directory_name(Name, X)', 'C:\\a.txt', 'C:/'],
  ['file_directory_name(Name, X)', '\\\\files\\team\\a.txt', '//files/team/'],
  ['file_base_name(Name, X)', 'C:\\App\\a.txt', 'a.txt'],
  ['prolog_to_os_filename(Name, X)', 'C:/App/a.txt', 'C:\\App\\a.txt'],
  ['prolog_to_os_filename(X, Name)', 'C:\\App\\a.txt', 'C:/App/a.txt'],
  ['expand_file_name(Name, [X])', 'C:\\App\\data\\*.txt', 'C:/App/data/a.txt'],
  ['uri_file_name(X, Name)', 'data\\a b.txt', 'file:///C:/App/data/a%20b.txt'],
  ['uri_file_name(X, Name)', '\\\\files\\team\\a.txt', 'file://files/team/a.txt'],
  ['uri_file_name(Name, X)', 'file://files/team/a.txt', '//files/team/a.txt'],
])
  test(`${goal} of ${Name}`, (t) => t.is(prolog.once(goal, { Name }).X, expected));
