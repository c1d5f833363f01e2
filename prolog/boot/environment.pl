:- module('$environment',
          [ compiling/0,
            initialize/0,
            license/0,
            license/1,
            license/2,
            open_resource/2,
            open_resource/3,
            prolog_stack_property/2,
            qcompile/1,
            qcompile/2,
            set_prolog_gc_thread/1,
            set_prolog_stack/2,
            tabled_call/1,
            trie_gen_compiled/2,
            trie_gen_compiled/3,
            use_foreign_library/2
          ]).

/** <module> What scripts ask of the system around them
*/

:- meta_predicate
    open_resource(:, -),
    open_resource(:, -, +),
    qcompile(:),
    qcompile(:, +),
    tabled_call(0),
    use_foreign_library(:, +).

:- dynamic licensed/2.

%!  compiling is semidet.
%!  qcompile(:File) is det.
%!  qcompile(:File, +Options) is det.
%
%   There are no quick-load files: File is loaded, and compiling/0 fails.

compiling :-
    fail.

qcompile(File) :-
    qcompile(File, []).

qcompile(File, Options) :-
    load_files(File, Options).

%!  license is det.
%!  license(+License) is det.
%!  license(+License, +Component) is det.
%
%   Notes the license of Component, by default the file being loaded.
%   license/0 prints the notes.

license :-
    forall(licensed(License, Component), format('~w: ~w~n', [Component, License])).

license(License) :-
    (   prolog_load_context(source, File)
    ->  license(License, File)
    ;   license(License, user)
    ).

license(License, Component) :-
    retractall(licensed(_, Component)),
    assertz(licensed(License, Component)).

%!  set_prolog_stack(+Stack, +Setting) is det.
%!  prolog_stack_property(?Stack, ?Property) is nondet.
%
%   limit(Bytes) is the flag `stack_limit`. The other settings tune
%   SWI-Prolog's garbage collector, and change nothing here.

set_prolog_stack(_, Setting) :-
    must_be(compound, Setting),
    (   Setting = limit(Expression)
    ->  Bytes is integer(Expression),
        set_prolog_flag(stack_limit, Bytes)
    ;   memberchk(Setting, [min_free(_), low(_), factor(_), spare(_)])
    ->  true
    ;   domain_error(key, Setting)
    ).

prolog_stack_property(Stack, limit(Bytes)) :-
    member(Stack, [local, global, trail]),
    current_prolog_flag(stack_limit, Bytes).

%!  set_prolog_gc_thread(+Status) is det.
%
%   There is no such thread, whatever Status asks for.

set_prolog_gc_thread(Status) :-
    must_be(oneof([true, false, stop]), Status).

%!  tabled_call(:Goal) is nondet.
%
%   Calls Goal. It marks a goal as meant for tabling, which needs no mark here.

tabled_call(Goal) :-
    call(Goal).

%!  use_foreign_library(:Library, +Options) is det.
%
%   As use_foreign_library/1: Options are about linking native code.

use_foreign_library(Module:Library, _) :-
    Module:use_foreign_library(Library).

%!  initialize is det.
%
%   Runs the goals of initialization(Goal, program), as the command does at its start.
%
%   @error initialization_error(Reason, Goal, Place), where Reason is `failed` or a ball.

initialize :-
    '$program_goals'(Goals),
    forall(member(Goal-Place, Goals),
           (   catch(Goal, Ball, throw(error(initialization_error(Ball, Goal, Place), _)))
           ->  true
           ;   throw(error(initialization_error(failed, Goal, Place), _))
           )).

%!  open_resource(:Name, -Stream) is det.
%!  open_resource(:Name, -Stream, +Options) is det.
%
%   Reads the file that resource(Name, File) or resource(Name, File, _) declares, in the caller's
%   module or in `user`. Options go to open/4.
%
%   @error existence_error(resource, Name)

open_resource(Name, Stream) :-
    open_resource(Name, Stream, []).

open_resource(Module:Name, Stream, Options) :-
    (   member(Declaration, [resource(Name, Spec), resource(Name, Spec, _)]),
        current_predicate(_, Module:Declaration),
        Module:Declaration,
        absolute_file_name(Spec, File, [access(read), file_errors(fail)])
    ->  open(File, read, Stream, Options)
    ;   existence_error(resource, Name)
    ).

%!  trie_gen_compiled(+Trie, ?Key) is nondet.
%!  trie_gen_compiled(+Trie, ?Key, -Value) is nondet.
%
%   As trie_gen/2,3, which also do not see changes that are made meanwhile.

trie_gen_compiled(Trie, Key) :-
    trie_gen(Trie, Key).

trie_gen_compiled(Trie, Key, Value) :-
    trie_gen(Trie, Key, Value).
