:- module(backward_compatibility,
          [ '$arch'/2,
            '$argv'/1,
            '$home'/1,
            '$module'/2,
            '$strip_module'/3,
            '$version'/1,
            'C'/3,
            at_initialization/1,
            checklist/2,
            concat/3,
            concat_atom/2,
            concat_atom/3,
            convert_time/2,
            convert_time/8,
            current_module/2,
            current_mutex/3,
            current_thread/2,
            displayq/1,
            displayq/2,
            eval_license/0,
            export_list/2,
            feature/2,
            flush/0,
            free_variables/2,
            hash/1,
            hash_term/2,
            index/1,
            lock_predicate/2,
            merge/3,
            merge_set/3,
            message_queue_size/2,
            proper_list/1,
            read_clause/1,
            read_clause/2,
            read_history/6,
            read_pending_input/3,
            read_variables/2,
            read_variables/3,
            set_base_module/1,
            set_feature/2,
            setup_and_call_cleanup/3,
            setup_and_call_cleanup/4,
            sformat/2,
            sformat/3,
            string_to_atom/2,
            string_to_list/2,
            sublist/3,
            substring/4,
            sumlist/2,
            thread_at_exit/1,
            trie_insert_new/3,
            unlock_predicate/2,
            write_ln/1
          ]).

/** <module> Names that older programs use
*/

:- meta_predicate
    '$strip_module'(:, -, -),
    at_initialization(0),
    checklist(1, +),
    set_base_module(:),
    setup_and_call_cleanup(0, 0, 0),
    setup_and_call_cleanup(0, 0, ?, 0),
    sformat(-, +, :),
    sublist(1, +, ?),
    thread_at_exit(0).

% Each of these has a newer name.

'$arch'(Name, unknown) :- current_prolog_flag(arch, Name).
'$argv'(Words) :- current_prolog_flag(os_argv, Words).
'$home'(Folder) :- current_prolog_flag(home, Folder).
'$module'(Old, New) :- '$current_typein_module'(Old), module(New).
'$strip_module'(Qualified, Module, Plain) :- strip_module(Qualified, Module, Plain).
'$version'(Number) :- current_prolog_flag(version, Number).

%!  'C'(?Tokens, ?First, ?Rest) is det.
%
%   Tokens is [First|Rest], as old grammar rules wrote it.

'C'([Token|Rest], Token, Rest).

%!  at_initialization(:Goal) is det.
%
%   Now initialization(Goal, restore_state).

at_initialization(Action) :- initialization(Action, restore_state).

%!  checklist(:Test, +List) is nondet.
%
%   Now maplist/2.

checklist(Test, List) :- maplist(Test, List).

%!  concat(?Front, ?Back, ?Whole) is nondet.
%!  concat_atom(+Parts, -Whole) is det.
%!  concat_atom(?Parts, +Joint, ?Whole) is det.
%
%   Now atom_concat/3 and atomic_list_concat/2,3.

concat(Front, Back, Whole) :- atom_concat(Front, Back, Whole).
concat_atom(Parts, Whole) :- atomic_list_concat(Parts, Whole).
concat_atom(Parts, Joint, Whole) :- atomic_list_concat(Parts, Joint, Whole).

%!  convert_time(+Stamp, -Text:string) is det.
%
%   Now format_time/3 with `%+`.

convert_time(Stamp, Text) :- format_time(string(Text), '%+', Stamp).

%!  current_thread(?Thread, ?Status) is nondet.
%
%   Now thread_property/2.

current_thread(Thread, State) :-
    catch(thread_property(Thread, status(State)), error(existence_error(thread, _), _), fail).

%!  displayq(@Term) is det.
%!  displayq(+Stream, @Term) is det.
%
%   Now write_term/2,3 with quoted(true) and ignore_ops(true).

displayq(Term) :- displayq(current_output, Term).
displayq(Out, Term) :- write_term(Out, Term, [quoted(true), ignore_ops(true)]).

%!  export_list(+Module, -Exports) is det.
%
%   Now module_property/2.

export_list(Module, Exports) :- module_property(Module, exports(Exports)).

%!  feature(?Flag, ?Value) is nondet.
%!  set_feature(+Flag, +Value) is det.
%
%   Now current_prolog_flag/2 and set_prolog_flag/2.

feature(Flag, Value) :- current_prolog_flag(Flag, Value).

%!  flush is det.
%!  free_variables(@Term, -Variables) is det.
%!  hash_term(@Term, -Hash) is det.
%!  merge_set(+As, +Bs, -Either) is det.
%
%   Now flush_output/0, term_variables/2, term_hash/2 and ord_union/3.

flush :- flush_output.
free_variables(Term, Unknowns) :- term_variables(Term, Unknowns).
hash_term(Term, Number) :- term_hash(Term, Number).
merge_set(As, Bs, Either) :- ord_union(As, Bs, Either).

%!  message_queue_size(+Queue, -Count) is det.
%!  proper_list(@Term) is semidet.
%
%   Now message_queue_property/2 and is_list/1.

message_queue_size(Queue, Count) :- message_queue_property(Queue, size(Count)).
proper_list(Term) :- is_list(Term).

%!  read_clause(-Clause) is det.
%!  read_clause(+Stream, -Clause) is det.
%!  read_pending_input(+Stream, -Codes, ?Tail) is det.
%!  read_variables(-Term, -Names) is det.
%!  read_variables(+Stream, -Term, -Names) is det.
%
%   Now read_clause/3, read_pending_codes/3, and read_term/2,3 with
%   variable_names(Names).

read_clause(Clause) :- read_clause(current_input, Clause, []).
read_clause(In, Clause) :- read_clause(In, Clause, []).
read_pending_input(In, Codes, Tail) :- read_pending_codes(In, Codes, Tail).
read_variables(Term, Names) :- read_term(Term, [variable_names(Names)]).
read_variables(In, Term, Names) :- read_term(In, Term, [variable_names(Names)]).

%!  set_base_module(:Base) is det.
%
%   Now set_module(base(Base)).

set_base_module(Module:Base) :- set_module(Module:base(Base)).
set_feature(Flag, Value) :- set_prolog_flag(Flag, Value).

%!  setup_and_call_cleanup(:Start, :Work, :End) is nondet.
%!  setup_and_call_cleanup(:Start, :Work, ?How, :End) is nondet.
%
%   Now setup_call_cleanup/3 and setup_call_catcher_cleanup/4.

setup_and_call_cleanup(Start, Work, End) :- setup_call_cleanup(Start, Work, End).
setup_and_call_cleanup(Start, Work, How, End) :- setup_call_catcher_cleanup(Start, Work, How, End).

%!  sformat(-Text, +Format) is det.
%!  sformat(-Text, +Format, :Values) is det.
%!  string_to_atom(?Text, ?Atom) is det.
%!  string_to_list(?Text, ?Codes) is det.
%
%   Now format/3 to string(Text), atom_string/2 and string_codes/2.

sformat(Text, Format) :- format(string(Text), Format, []).
sformat(Text, Format, Module:Values) :- Module:format(string(Text), Format, Values).
string_to_atom(Text, Name) :- atom_string(Name, Text).
string_to_list(Text, Codes) :- string_codes(Text, Codes).

%!  sublist(:Test, +List, -Passed) is det.
%!  sumlist(+Numbers, -Total) is det.
%
%   Now include/3 and sum_list/2.

sublist(Test, List, Passed) :- include(Test, List, Passed).
sumlist(Numbers, Total) :- sum_list(Numbers, Total).
thread_at_exit(Action) :- prolog_listen(this_thread_exit, Action).

%!  trie_insert_new(+Trie, +Key, -Handle) is semidet.
%!  write_ln(@Term) is det.
%
%   Now trie_insert/4 and writeln/1.

trie_insert_new(Trie, Key, Handle) :- trie_insert(Trie, Key, [], Handle).
write_ln(Term) :- writeln(Term).

%!  eval_license is det.
%!  hash(+Head) is det.
%!  index(+Head) is det.
%!  lock_predicate(+Name, +Arity) is det.
%!  unlock_predicate(+Name, +Arity) is det.
%
%   These do nothing: they declared what is now automatic, or no longer exists.

eval_license.
hash(_).
index(_).
lock_predicate(_, _).
unlock_predicate(_, _).

%!  convert_time(+Stamp, -Year, -Month, -Day, -Hour, -Minute, -Second, -Millisecond) is det.
%
%   The parts of a time stamp, in the local time zone.

convert_time(Stamp, Year, Month, Day, Hour, Minute, Second, Millisecond) :-
    stamp_date_time(Stamp, date(Year, Month, Day, Hour, Minute, Seconds, _, _, _), local),
    Second is truncate(Seconds),
    Millisecond is integer((Seconds-Second)*1000).

%!  current_module(?Module, ?File) is nondet.
%
%   File is `[]` for a module that no file defines.

current_module(Module, File) :-
    current_module(Module),
    (   module_property(Module, file(Source))
    ->  File = Source
    ;   File = []
    ).

%!  current_mutex(?Mutex, ?Holder, ?Count) is nondet.
%
%   Holder has locked Mutex Count times. For a free mutex they are `[]` and 0.

current_mutex(Mutex, Holder, Count) :-
    mutex_property(Mutex, status(State)),
    (   State == unlocked
    ->  Holder-Count = []-0
    ;   State = locked(Holder, Count)
    ).

%!  merge(+As, +Bs, -Both) is det.
%
%   Merges two sorted lists, keeping duplicates.

merge(As, Bs, Both) :-
    append(As, Bs, All),
    msort(All, Both).

%!  read_history(+Show, +Help, +Special, +Prompt, -Term, -Names) is det.
%
%   Shows Prompt and reads a term from the user. The first three arguments are ignored.

read_history(_, _, _, Prompt, Term, Names) :-
    prompt1(Prompt),
    read_term(user_input, Term, [variable_names(Names)]).

%!  substring(+Text, +Start, +Length, -Part) is semidet.
%
%   Start counts from 1.

substring(Text, Start, Length, Part) :-
    Before is Start-1,
    sub_string(Text, Before, Length, _, Part).
