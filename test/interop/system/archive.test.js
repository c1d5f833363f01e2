import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import test from 'ava';
import { answers, cases, createProlog, temporaryFolder } from '../../support/prolog.js';

const program = `
  pack(File, Options, Entries) :-
      archive_open(File, write, A, Options),
      forall(member(Name-Content, Entries), ( archive_next_header(A, Name), fill(Content, A) )),
      archive_close(A).
  fill(link(To), A) :- !,
      archive_set_header_property(A, filetype(link)), archive_set_header_property(A, link_target(To)).
  fill(Text, A) :- archive_open_entry(A, S), write(S, Text), close(S).
  cut(From, Size, To) :-
      open(From, read, I, [type(binary)]), open(To, write, O, [type(binary)]),
      copy_stream_data(I, O, Size), close(I), close(O).`;
const LONG = `${'long'.repeat(40)}.txt`;

function setUp() {
  const folder = temporaryFolder({
    'p/a.txt': 'hello',
    'p/sub/é.txt': 'wörld',
    [`q/${LONG}`]: 'x',
    'note.gz': gzipSync('note'),
    'note.xz': Buffer.from('fd377a585a00', 'hex'),
    'zeros.gz': gzipSync(Buffer.alloc(100_000)),
    empty: '',
  });
  mkdirSync(join(folder, 'out'));
  const prolog = createProlog({ program });
  prolog.once('working_directory(_, Folder)', { Folder: folder });
  return { folder, prolog };
}

const NAMES = "L = ['p/','p/a.txt','p/sub/','p/sub/é.txt']";
// prettier-ignore
cases('archive', [
  ['lists a zip file', "archive_create('p.zip', [p], [format(zip)]), archive_entries('p.zip', L)", [NAMES]],
  ['lists a compressed tar file', "archive_create('p.tgz', [p], [format(gnutar), filter(gzip)]), archive_entries('p.tgz', L)", [NAMES]],
  ['keeps a long name', `archive_create('q.tar', ['${LONG}'], [format(gnutar), directory(q)]), archive_entries('q.tar', L)`, [`L = ['${LONG}']`]],
  ['takes an empty file for an empty archive', 'archive_entries(empty, L)', ['L = []']],
  ['describes an entry', "archive_open('p.tgz', _A, []), archive_next_header(_A, 'p/a.txt'), archive_header_property(_A, size(S)), archive_header_property(_A, filetype(T)), archive_property(_A, P), archive_close(_A)", ['S = 5, T = file, P = filter([gzip])']],
  ['reads an entry after the archive is closed', "archive_open('p.zip', _A, []), archive_next_header(_A, 'p/a.txt'), archive_open_entry(_A, _S), archive_close(_A), read_string(_S, _, T), close(_S)", ['T = "hello"']],
  ['does not move on past an open entry', "archive_open('p.zip', _A, []), archive_next_header(_A, _), archive_open_entry(_A, _), catch(archive_next_header(_A, _), error(permission_error(X, Y, _), _), true)", ['X = next_header, Y = archive']],
  ['folds over the entries', "archive_foldl([_, _, _N0, _N]>>succ(_N0, _N), 'p.zip', 0, Count)", ['Count = 4']],
  ['keeps a link', "member(_F, [zip, gnutar]), pack(l, [format(_F)], [a-link(b)]), archive_open(l, _A, []), archive_next_header(_A, a), archive_header_property(_A, link_target(T))", ['T = b', 'T = b']],
  ['unpacks nested data', "archive_create('n.tar', ['p.zip', 'note.gz'], [format(gnutar)]), archive_open('n.tar', _A, []), archive_data_stream(_A, _S, [meta_data(_M)]), read_string(_S, 1, T), close(_S), maplist(get_dict(name), _M, L)", [`T = "h", L = ['p.zip','p/a.txt',data]`, `T = "w", L = ['p.zip','p/sub/é.txt',data]`, `T = "n", L = ['note.gz',data]`]],
  ['reads only the formats named', "archive_open('p.zip', _, [format(tar)])", ["raises archive_error(84,'Unrecognized archive format')"]],
  ['rejects an unknown format', "archive_open('p.zip', _, [format(foo)])", ['raises domain_error(format,foo)']],
  ['needs a format to write', 'archive_create(x, [p], [])', ['raises existence_error(option,format,[])']],
  ['names a compression that it lacks', "archive_open('note.xz', _, [format(raw)])", ["raises archive_error(84,'Cannot read xz data: only zip, tar and gzip are known')"]],
  ['notices an archive that is cut short', "member(_F-_N, ['p.zip'-100, 'p.tgz'-60, 'n.tar'-700]), cut(_F, _N, short), catch(archive_entries(short, _), error(archive_error(E, _), _), true)", ['E = 84', 'E = 84', 'E = 84']],
  ['limits what gzip data unpacks to', "archive_open('zeros.gz', _, [format(raw), max_size(1000)])", ['raises resource_error(decompressed_size)']],
  ['limits what a zip file unpacks to', "format(atom(_T), '~*c', [9999, 0'a]), pack(big, [format(zip)], [a-_T]), archive_extract(big, out, [max_size(1000)])", ['raises resource_error(decompressed_size)']],
  ['wants the prefix on every file', "archive_extract('p.zip', out, [remove_prefix(q)])", ["raises domain_error(path_prefix(q),'p/a.txt')"]],
  ['wants the folder to exist', "archive_extract('p.zip', lost, [])", ['raises existence_error(directory,lost)']],
], { prolog: setUp().prolog });

for (const format of ['zip', 'gnutar'])
  test(`archive_extract/3 unpacks the chosen files of a ${format} archive`, (t) => {
    const { folder, prolog } = setUp();
    prolog.once(`chmod('p/sub/é.txt', +x), archive_create(x, [p], [format(${format})]),
      archive_extract(x, out, [remove_prefix([z, 'p/']), exclude(['*/a.txt'])])`);
    const file = join(folder, 'out/sub/é.txt');
    t.deepEqual(readdirSync(join(folder, 'out')), ['sub']);
    t.is(readFileSync(file, 'utf8'), 'wörld');
    t.truthy(statSync(file).mode & 0o100);
  });

test('archive_extract/3 writes nothing if an entry would leave the folder', async (t) => {
  const { folder, prolog } = setUp();
  symlinkSync('../p', join(folder, 'out/door'));
  for (const path of ['../escaped', 'a/../../escaped', join(folder, 'escaped'), 'door/escaped'])
    t.deepEqual(
      await answers(
        `pack(x, [format(gnutar)], [first-a, '${path}'-b]), archive_extract(x, out, [])`,
        { prolog },
      ),
      [`raises permission_error(extract,archive_entry,'${path}')`],
    );
  t.deepEqual(readdirSync(join(folder, 'out')), ['door']);
  t.false(existsSync(join(folder, 'escaped')) || existsSync(join(folder, 'p/escaped')));
});

test('archive_extract/3 leaves a symbolic link out, and says so', (t) => {
  const { folder, prolog } = setUp();
  prolog.once("pack(x, [format(gnutar)], [up-link(..), 'up/b'-b]), archive_extract(x, out, [])");
  t.regex(prolog.stderr, /out\/up was not extracted: it is a link/);
  t.true(existsSync(join(folder, 'out/up/b')) && !existsSync(join(folder, 'b')));
});
