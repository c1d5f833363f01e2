import { check } from '../../lib/streams/_table.js';

// These results are swipl's.
const shared = [
  [
    'names come apart',
    "member(P, ['a/b.c/', '/a', 'x.tar.gz']), file_directory_name(P, D), file_base_name(P, B), file_name_extension(S, E, B), X = [D, S, E]",
    "[[a,b,c],[/,a,''],['.','x.tar',gz]]",
  ],
  [
    'an extension is added once',
    "member(B, [a, 'a.pl']), file_name_extension(B, '.pl', X)",
    "['a.pl','a.pl']",
  ],
  [
    'paths are joined and split',
    "directory_file_path('a/', b, P), directory_file_path(D, _, P), X = P-D",
    "['a/b'-a]",
  ],
  ['a relative name climbs', "relative_file_name('/a/b/c', '/a/d/e', X)", "['../b/c']"],
  [
    'wildcards match',
    'member(P, ["a*{b,c}", "[a-b]?c", "*b"]), (wildcard_match(P, axc) -> X = yes ; X = no)',
    '[yes,yes,no]',
  ],
  [
    'an open bracket raises',
    'wildcard_match("[a", a), X = yes',
    "syntax_error('Unmatched \\'[\\'')",
  ],
  [
    'patterns find files',
    "tree(t1), member(P, ['t1/*', 't1/*/*.{txt,pl}', 't1/none*', 't1/none']), expand_file_name(P, X)",
    "[['t1/a','t1/x.pl'],['t1/a/y.txt'],[],['t1/none']]",
  ],
  [
    'a tree is walked',
    'tree(t2), sorted(P, directory_member(t2, P, [recursive(true), hidden(false), extensions([pl])]), X)',
    "[['t2/a/b/z.pl','t2/x.pl']]",
  ],
  [
    'a tree is copied and removed',
    "tree(t3), copy_directory(t3, t4), delete_directory_and_contents(t3), \\+ exists_directory(t3), read_file_to_string('t4/a/b/z.pl', X, [])",
    '["a/b/z.pl"]',
  ],
  [
    'removing a tree spares what its links lead to',
    "tree(t5), make_directory(t6), link_file('../t5', 't6/link', symbolic), delete_directory_and_contents(t6), size_file('t5/x.pl', X)",
    '[4]',
  ],
  [
    'a directory that is not empty stays',
    'tree(t7), delete_directory(t7), X = gone',
    'permission_error(delete,directory,t7)',
  ],
  [
    'times are set',
    'put_file(f, []), set_time_file(f, [], [modified(10)]), time_file(f, X)',
    '[10.0]',
  ],
  [
    'modes are set',
    'put_file(m, []), member(M, [+ux, -x]), chmod(m, M), (access_file(m, execute) -> X = yes ; X = no)',
    '[yes,no]',
  ],
  [
    'the working directory moves',
    "tree(t8), working_directory(Old, t8), size_file('x.pl', X), working_directory(_, Old)",
    '[4]',
  ],
  [
    'a temporary file has its extension',
    'tmp_file_stream(F, S, [extension(txt)]), close(S), exists_file(F), file_name_extension(_, X, F)',
    '[txt]',
  ],
  [
    'the shell sees the environment',
    "setenv('HORNBEAM_TEST', 7), shell('exit $HORNBEAM_TEST', X)",
    '[7]',
  ],
  [
    'a command is read through a pipe',
    "using(pipe('echo hi'), read, [], S, read_string(S, _, X))",
    '["hi\\n"]',
  ],
  [
    'a process is fed and read',
    'process_create(path(tr), [a, b], [stdin(pipe(I)), stdout(pipe(O)), process(P)]), write(I, banana), close(I), read_string(O, _, T), close(O), process_wait(P, E), X = T-E',
    '["bbnbnb"-exit(0)]',
  ],
  [
    'output outlives its process',
    "process_create(path(echo), ['$x', 1], [stdout(pipe(O)), process(P)]), process_wait(P, _), read_string(O, _, X), close(O)",
    '["$x 1\\n"]',
  ],
  [
    'much output is read',
    'process_create(path(seq), [100000], [stdout(pipe(O))]), read_string(O, X, _), close(O)',
    '[588895]',
  ],
  [
    'one pipe takes both outputs in order',
    "process_create(path(sh), ['-c', 'echo 1; echo 2 >&2; echo 3'], [stdout(pipe(O)), stderr(pipe(O))]), read_string(O, _, X), close(O)",
    '["1\\n2\\n3\\n"]',
  ],
  [
    'a process writes on in a file',
    'using(f, write, [], O, (write(O, a), flush_output(O), process_create(path(echo), [b], [stdout(stream(O))]), write(O, c))), read_file_to_string(f, X, [])',
    '["ab\\nc"]',
  ],
  [
    'processes form a pipeline',
    'process_create(path(echo), [a], [stdout(pipe(A)), process(_)]), process_create(path(tr), [a, b], [stdin(stream(A)), stdout(pipe(B))]), close(A), read_string(B, _, X), close(B)',
    '["b\\n"]',
  ],
  [
    'a process gets its own environment',
    'process_create(path(env), [], [env([a=1]), stdout(pipe(O))]), read_string(O, _, X), close(O)',
    '["a=1\\n"]',
  ],
  ['a failing process raises', 'raises(process_create(path(false), [], []), X)', '[process_error]'],
  [
    'a missing program raises',
    "process_create(path('no-such-program'), [], []), X = started",
    "existence_error(source_sink,path('no-such-program'))",
  ],
  ['a mutex is taken again', 'with_mutex(m, with_mutex(m, member(X, [1, 2])))', '[1]'],
  [
    'a free mutex cannot be unlocked',
    'mutex_create(free), mutex_unlock(free), X = unlocked',
    'permission_error(unlock,mutex,free)',
  ],
  [
    'concurrent goals run',
    'concurrent_maplist(succ, [1, 2], A), concurrent_forall(member(N, A), N > 1), first_solution(B, [fail, B = 1], [on_fail(continue)]), X = A-B',
    '[[2,3]-1]',
  ],
  [
    'a queue keeps messages',
    'message_queue_create(Q), thread_send_message(Q, a(1)), thread_send_message(Q, b(2)), thread_get_message(Q, b(X))',
    '[2]',
  ],
];

// Here swipl differs, or cannot be asked.
const own = [
  [
    'a process is polled and killed',
    'process_create(path(sleep), [60], [process(P)]), process_wait(P, A, [timeout(0)]), process_kill(P), process_wait(P, B), X = A-B',
    '[timeout-killed(15)]',
  ],
  [
    'a closed pipe raises',
    'process_create(path(true), [], [stdin(pipe(I)), process(P)]), process_wait(P, _), write(I, a), raises(close(I), X), \\+ is_stream(I)',
    '[io_error]',
  ],
  [
    'a silent pipe times out',
    'process_create(path(sleep), [60], [stdout(pipe(O)), process(P)]), set_stream(O, timeout(0.01)), raises(get_char(O, _), X), process_kill(P)',
    '[timeout_error]',
  ],
  [
    'a time limit reaches a blocked read',
    'process_create(path(sleep), [60], [stdout(pipe(O)), process(P)]), catch(call_with_time_limit(0.05, get_char(O, _)), B, true), functor(B, X, _), process_kill(P)',
    '[time_limit_exceeded]',
  ],
  [
    'a time limit reaches sleep',
    'catch(call_with_time_limit(0.05, sleep(60)), B, true), functor(B, X, _)',
    '[time_limit_exceeded]',
  ],
  [
    'a file is not copied onto itself',
    "put_file(f, `kept`), raises(copy_file(f, './f'), _), read_file_to_string(f, X, [])",
    '["kept"]',
  ],
];

check([...shared, ...own]);
