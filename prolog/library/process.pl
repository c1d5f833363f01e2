:- module(process,
          [ process_create/3,
            process_wait/2,
            process_wait/3,
            process_kill/1,
            process_kill/2,
            process_group_kill/1,
            process_group_kill/2,
            process_id/1,
            process_id/2,
            is_process/1,
            process_release/1,
            process_set_method/1
          ]).
:- use_module(library(apply), [maplist/3]).
:- use_foreign_library(foreign(process)).

/** <module> Running programs, with no shell in between */

%!  process_create(+Program, +Args:list, +Options) is det.
%
%   Program is a file, or path(Name) for a search along `PATH`. An argument is atomic, file(Spec),
%   or a list of those, which are joined. Options:
%
%     - stdin(S), stdout(S), stderr(S), where S is `std`, `null`, stream(Stream), pipe(-Stream) or
%       pipe(-Stream, OpenOptions).
%     - cwd(Directory), env(Pairs), environment(Pairs), detached(Bool), priority(Nice).
%     - process(-Id). Without it the call waits for the program, or closing its last pipe does.
%
%   @error process_error(Program, Status) if a program that is waited for in that way fails.

process_create(Program, Args, Options) :-
    (   compound(Program),
        Program \= path(_),
        Program \= _/_
    ->  absolute_file_name(Program, File, [access(execute)])
    ;   File = Program
    ),
    must_be(list, Args),
    maplist(argument_text, Args, Texts),
    must_be(list, Options),
    maplist(resolved_option, Options, Resolved),
    start_process(File, Texts, Resolved).

argument_text(Arg, Text) :-
    (   is_list(Arg)
    ->  maplist(argument_text, Arg, Parts),
        atomic_list_concat(Parts, Text)
    ;   nonvar(Arg),
        Arg = file(Spec)
    ->  ( compound(Spec) -> absolute_file_name(Spec, Text) ; Text = Spec )
    ;   must_be(atomic, Arg),
        Text = Arg
    ).

resolved_option(Option, cwd(Directory)) :-
    subsumes_term(cwd(_), Option),
    Option = cwd(Spec),
    compound(Spec),
    !,
    absolute_file_name(Spec, Directory, [file_type(directory), access(read)]).
resolved_option(Option, Option).

%!  process_wait(+Id, -Status) is det.
%!  process_wait(+Id, -Status, +Options) is det.
%
%   Status is exit(Code) or killed(Signal), or `timeout` once timeout(Seconds) has passed.

%!  process_kill(+Id) is det.
%!  process_kill(+Id, +Signal) is det.
%
%   Signal is a number or a name such as `term`, the default.

%!  process_id(+Process, -Id) is det.
%
%   Id is the operating system's number for Process.

process_id(Id, Id).

%!  is_process(@Term) is semidet.
%
%   Term could name a process.

is_process(Term) :-
    integer(Term),
    Term > 0.

%!  process_set_method(+Method) is det.
%
%   Checks Method. The platform decides how processes start.

process_set_method(Method) :-
    must_be(oneof([spawn, vfork, fork, default]), Method).

:- multifile prolog:error_message//1.

prolog:error_message(process_error(Program, exit(Code))) -->
    [ 'Process "~w": exit status: ~w'-[Program, Code] ].
prolog:error_message(process_error(Program, killed(Signal))) -->
    [ 'Process "~w": killed by signal ~w'-[Program, Signal] ].
