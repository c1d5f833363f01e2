import { check } from './_table.js';

// These results are swipl's.
const shared = [
  [
    'encodings write their bytes',
    "member(E, [utf8, iso_latin_1, utf16be, utf16le]), written([encoding(E)], S, write(S, 'aé'), X)",
    '[[97,195,169],[97,233],[0,97,0,233],[97,0,233,0]]',
  ],
  [
    'UTF-16 pairs surrogates',
    "written([encoding(utf16le)], S, write(S, '😀'), B), holding(B, [encoding(utf16le)], I, get_code(I, C)), X = B-C",
    '[[61,216,0,222]-128512]',
  ],
  [
    'a byte order mark sets the encoding',
    'holding([255, 254, 97, 0], [], S, (stream_property(S, encoding(E)), read_string(S, _, T))), X = E-T',
    '[utf16le-"a"]',
  ],
  [
    'the encoding changes after a peek',
    'holding([233, 197, 188], [encoding(iso_latin_1)], S, (get_code(S, A), peek_string(S, 2, _), set_stream(S, encoding(utf8)), get_code(S, B))), X = A-B',
    '[233-380]',
  ],
  [
    'characters straddle buffers',
    "repeated(40000, 'é木😀\\n', T), using(f, write, [encoding(utf8)], O, write(O, T)), using(f, read, [encoding(utf8)], S, (read_string(S, _, R), place(S, X))), atom_string(T, R)",
    '[[160000,40001,0,400000]]',
  ],
  [
    'lines and characters mix',
    'repeated(9000, \'é木ab\\n\', T), using(f, write, [encoding(utf8)], O, write(O, T)), using(f, read, [encoding(utf8)], S, (forall(between(1, 9000, _), (get_char(S, é), read_line_to_string(S, "木ab"))), place(S, X)))',
    '[[45000,9001,0,72000]]',
  ],
  [
    'a character that does not fit is escaped',
    "member(M, [prolog, xml]), written([encoding(ascii)], S, (set_stream(S, representation_errors(M)), put_char(S, '木')), B), atom_codes(X, B)",
    "['\\\\x6728\\\\','&#26408;']",
  ],
  [
    'a character that does not fit raises',
    'written([encoding(ascii)], S, raises(put_char(S, é), X), _)',
    '[io_error]',
  ],
  ['DOS newlines are written', 'written([newline(dos)], S, nl(S), X)', '[[13,10]]'],
  [
    'DOS newlines are read',
    'holding(`a\\r\\nb\\r\\n`, [], S, (set_stream(S, newline(dos)), read_string(S, _, X)))',
    '["a\\nb\\n"]',
  ],
  [
    'tabs and backspaces move the column',
    'holding(`a\\tb\\b`, [], S, (read_string(S, _, _), line_position(S, X)))',
    '[8]',
  ],
  [
    'reading past the end raises on request',
    'holding([], [eof_action(error)], S, (get_char(S, _), raises(get_char(S, _), X)))',
    '[permission_error]',
  ],
  [
    'bytes do not pass a UTF-8 stream',
    'holding(`a`, [encoding(utf8)], S, raises(get_byte(S, _), X))',
    '[permission_error]',
  ],
  [
    'a position is restored',
    'holding(`a\\nbc`, [], S, (skip(S, 10), stream_property(S, position(P)), read_string(S, _, _), set_stream_position(S, P), place(S, At), get_char(S, C))), X = At-C',
    '[[2,2,0,2]-b]',
  ],
  [
    'seek counts from the end',
    'holding(`abcdef`, [type(binary)], S, (seek(S, -2, eof, At), get_byte(S, B))), X = At-B',
    '[4-101]',
  ],
  [
    'update overwrites and truncates',
    'put_file(f, `abcdef`), using(f, update, [], S, (seek(S, 1, bof, _), write(S, x), flush_output(S), set_end_of_stream(S))), read_file_to_string(f, X, [])',
    '["ax"]',
  ],
  [
    'a bad option leaves the file alone',
    'put_file(f, `kept`), raises(open(f, write, _, [encoding(klingon)]), _), read_file_to_string(f, X, [])',
    '["kept"]',
  ],
  ['a missing file raises', 'open(absent, read, X)', 'existence_error(source_sink,absent)'],
  [
    'a closed alias is gone',
    'using(f, write, [alias(log)], _, true), write(log, X)',
    'existence_error(stream,log)',
  ],
  [
    'a pair reads and writes',
    'open_string("in", I), open_null_stream(O), stream_pair(P, I, O), write(P, out), read_string(P, _, X), close(P), \\+ is_stream(O)',
    '["in"]',
  ],
  [
    'see and tell nest',
    "tell(f), write('a. '), tell(g), write('b. '), told, write('c. '), told, see(f), read(A), read(B), seen, X = A-B",
    '[a-c]',
  ],
  [
    'output is restored after a throw',
    'with_output_to(string(X), (catch(with_output_to(string(_), throw(e)), e, true), write(z)))',
    '["z"]',
  ],
  [
    'standard error is captured',
    'with_output_to(string(X), write(user_error, b), [capture([user_error])])',
    '["b"]',
  ],
  [
    'fields lose their padding',
    'open_string(" a , 😀;c ", S), between(1, 4, _), read_string(S, ",;", " ", E, T), X = E-T',
    '[44-"a",59-"😀",-1-"c",-1-""]',
  ],
  [
    'lines lose their endings',
    'open_string("a\\r\\n\\nb", S), between(1, 4, _), read_line_to_codes(S, X)',
    '[[97],[],[98],end_of_file]',
  ],
  [
    'a line keeps its ending before a tail',
    'open_string("a\\nb", S), read_line_to_codes(S, X, T), read_line_to_codes(S, T, _)',
    '[[97,10,98]]',
  ],
  [
    'pending input is what is buffered',
    'open_string("abc", S), fill_buffer(S), read_pending_chars(S, X, [])',
    '[[a,b,c]]',
  ],
  [
    'copying stops at a count',
    'open_string("😀bcd", S), with_output_to(string(X), copy_stream_data(S, current_output, 2))',
    '["😀b"]',
  ],
  [
    'terms of a file share no variables',
    'put_file(f, `a(X, X). b(X).`), read_file_to_terms(f, X, []), numbervars(X, 0, _)',
    '[[a(A,A),b(B)]]',
  ],
  [
    'a memory file is reinterpreted',
    'new_memory_file(M), open_memory_file(M, write, S), write(S, é), close(S), memory_file_to_codes(M, X, octet)',
    '[[195,169]]',
  ],
  [
    'a memory file is edited by character',
    'new_memory_file(M), insert_memory_file(M, 0, "é木b"), delete_memory_file(M, 1, 1), insert_memory_file(M, 1, x), memory_file_to_atom(M, X)',
    '[éxb]',
  ],
  [
    'a freed memory file raises',
    'new_memory_file(M), free_memory_file(M), raises(size_memory_file(M, _), X)',
    '[permission_error]',
  ],
  [
    'a grammar backtracks across blocks',
    'repeated(3000, \'ab \', T), put_file(f, T), aggregate_all(count, phrase_from_file((string(_), "b a", remainder(_)), f), X)',
    '[2999]',
  ],
  [
    'a grammar starts again after committing',
    'repeated(400000, \'12 \', T), put_file(f, T), phrase_from_file((numbers(_), "x" ; numbers(Ns)), f), sum_list(Ns, X)',
    '[4800000]',
  ],
  [
    'a lazy list is whole after the grammar has passed',
    "repeated(20000, '12 ', T), put_file(f, T), open(f, read, S), stream_to_lazy_list(S, L), phrase(numbers(_), L), close(S), atom_codes(A, L), ( A == T -> X = same ; X = A )",
    '[same]',
  ],
  [
    "a grammar's error has its place",
    "repeated(3000, '1\\n', T), atom_concat(T, '2 x', U), put_file(f, U), catch(phrase_from_file((numbers(_), syntax_error(no)), f), error(_, X), true)",
    '[file(f,3001,2,6002)]',
  ],
  [
    'a call-back is not asked ahead',
    'feeding(["a.\\n", "b.\\n"], S), read(S, _), close(S), events(X)',
    '[[read,close]]',
  ],
  [
    "a call-back's terms are quoted",
    'feeding([f(\'A\'), 12, "s"], S), read_string(S, _, X), close(S)',
    '["f(\'A\')12s"]',
  ],
  [
    'a call-back gets full buffers',
    "draining(S), set_stream(S, buffer_size(16)), write(S, 'abc😀efghij'), close(S), events(X)",
    '[["abc😀","efgh","ij",close]]',
  ],
  [
    'a call-back gets lines',
    "draining(S), set_stream(S, buffer(line)), write(S, 'a\\nb'), close(S), events(X)",
    '[["a\\n","b",close]]',
  ],
  [
    'codes are formatted and read',
    'format_to_chars("f(~w)", [1], Cs), read_from_codes(Cs, X)',
    '[f(1)]',
  ],
  [
    'open_any opens text',
    'open_any(string("a"), read, S, C, []), get_char(S, X), close_any(C)',
    '[a]',
  ],
  [
    'colours are for terminals',
    'set_prolog_flag(color_term, true), member(B, [true, false]), with_output_to(string(X), ansi_format([bold, fg(red), bg8(3)], "a", []), [color(B)])',
    '["\\x1B\\[1;31;48;5;3ma\\x1B\\[0m","a"]',
  ],
  [
    'compressed text comes back',
    "member(F, [gzip, deflate]), repeated(50000, 'é text ', T), open(f, write, O, [type(binary)]), zopen(O, Z, [format(F)]), set_stream(Z, encoding(utf8)), write(Z, T), close(Z), open(f, read, I, [type(binary)]), zopen(I, Y, []), set_stream(Y, encoding(utf8)), read_string(Y, X, R), close(Y), atom_string(T, R)",
    '[350000,350000]',
  ],
  [
    'data that is not compressed raises',
    'put_file(f, `plain text`), gzopen(f, read, S), raises(read_string(S, _, _), X), close(S, [force(true)])',
    '[io_error]',
  ],
];

// Here swipl differs, or cannot be asked.
const own = [
  [
    'gzip members follow each other',
    'forall(member(M-T, [write-a, append-b]), (gzopen(f, M, O), write(O, T), close(O))), member(B, [true, false]), gzopen(f, read, S, [multi_part(B)]), read_string(S, _, X), close(S)',
    '["ab","a"]',
  ],
  [
    'decompression has a limit',
    'gzopen(f, write, O), tab(O, 100000), close(O), gzopen(f, read, S, [max_size(99999)]), get_char(S, X)',
    'resource_error(decompressed_size)',
  ],
  [
    'a chunk that fills the buffer loses nothing',
    'repeated(1024, x, T), feeding([T, "y"], S), read_string(S, X, _), close(S)',
    '[1025]',
  ],
  ['a peek spans chunks', 'feeding(["ab", "cd"], S), peek_string(S, 3, X), close(S)', '["abc"]'],
  [
    'a call-back cannot close its stream',
    'feeding([call(close)], S), raises(get_char(S, _), X), close(S)',
    '[permission_error]',
  ],
  [
    'bad UTF-8 reads as U+FFFD',
    'holding([97, 255, 195, 98, 226, 130], [], S, read_stream_to_codes(S, X))',
    '[[97,65533,65533,98,65533]]',
  ],
];

check([...shared, ...own]);
