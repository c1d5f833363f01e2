% Loads in Hornbeam and in SWI-Prolog.

:- use_module(library(crypto)).
:- use_module(library(sgml)).
:- use_module(library(ssl)).
:- use_module(library(xmldsig)).

from_file(File, In, Goal) :-
    setup_call_cleanup(open(File, read, In, [type(binary)]), once(Goal), close(In)).

private(File, Key) :- from_file(File, In, load_private_key(In, '', Key)).
public(File, Key) :- from_file(File, In, load_public_key(In, Key)).
certificate(File, Certificate) :- from_file(File, In, load_certificate(In, Certificate)).

document(Source, DOM) :-
    load_structure(Source, DOM,
                   [ dialect(xmlns), keep_prefix(true), space(preserve), max_errors(0),
                     comments(true), xml_space(false)
                   ]).

% Every signature of the document holds, and there is one.
verified(Source) :-
    document(Source, DOM),
    findall(Children, sub_term(element(_:'Signature', _, Children), DOM), [First|Others]),
    forall(member(Signature, [First|Others]), xmld_verify_signature(DOM, Signature, _, [])).

canonical(DOM, Text) :-
    with_output_to(string(Text), xml_write_canonical(current_output, DOM, [])).

key_from(File, _, _, Key) :-
    (   file_name_extension(_, key, File)
    ->  private(File, Key)
    ;   read_file_to_codes(File, Key, [type(binary)])
    ).
