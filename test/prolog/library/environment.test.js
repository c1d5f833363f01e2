import { cases } from '../../support/prolog.js';

// prettier-ignore
cases('the environment', [
  ['portrays only blobs on request', "current_output(_S), format(atom(A), '~W', [f(a, _S, \"s\"), [blobs(portray)]])", ["A = 'f(a,p,s)'"]],
  ['lists signals', 'current_signal(usr1, N, H)', ['N = 10, H = default']],
  ['enumerates a trie', 'trie_new(_T), trie_insert(_T, k, v), trie_gen_compiled(_T, K, V)', ['K = k, V = v']],
  ['opens a resource', 'open_resource(note, _S), peek_char(_S, _C), close(_S), atom(_C)', ['true']],
  ['misses a resource', 'open_resource(lost, _)', ['raises existence_error(resource,lost)']],
  ["raises the failure of a program's goal", 'initialization(fail, program), catch(initialize, error(initialization_error(Why, Goal, _), _), true)', ['Why = failed, Goal = user:fail']],
  ['has flags for the limits', 'current_prolog_flag(float_max_integer, _X), _X =:= 2**53, current_prolog_flag(large_files, B)', ['B = true']],
  ['indents with tabs on request', 'with_output_to(string(S), print_term(f(aaaa, bbbb), [right_margin(8), tab_width(2), write_options([])]))', ['S = "f(aaaa,\\n\\tbbbb)"']],
], { program: `
portray(_) :- write(p).
resource(note, library('lists.pl'), []).
` });
