import { cases } from '../../support/prolog.js';

// prettier-ignore
cases('unix', [
  ['reads what a pipe was given', "pipe(_In, _Out), format(_Out, 'é. ', []), close(_Out), read(_In, A), read(_In, B), close(_In)", ['A = é, B = end_of_file']],
  ['waits for a thread to write', "pipe(_In, _Out), thread_create((sleep(0.01), writeln(_Out, 'a.'), close(_Out)), _T), read(_In, X), read(_In, Y), thread_join(_T)", ['X = a, Y = end_of_file']],
  ['feeds a toplevel that is already waiting', "pipe(_In, _Out), open_null_stream(_Null), thread_create((set_prolog_IO(_In, _Null, _Null), prolog), _T), sleep(0.05), writeln(_Out, 'flag(piped, _, 1).'), close(_Out), thread_join(_T, S), get_flag(piped, N)", ['S = true, N = 1']],
  ['cannot write once the reader has gone', 'pipe(_In, _Out), close(_In), catch((write(_Out, a), flush_output(_Out)), error(io_error(Action, _), _), true)', ['Action = write']],
  ['lists the environment', 'setenv(hornbeam_test, a), environ(_L), memberchk(hornbeam_test=V, _L)', ['V = a']],
  ['signals a process', "process_create(path(sleep), ['60'], [process(_P)]), kill(_P, term), process_wait(_P, S)", ['S = killed(15)']],
]);
