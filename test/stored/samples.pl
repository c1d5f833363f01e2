% What the files of a release hold. `hornbeam -g "write_all(Folder)" -t halt samples.pl` writes them.
:- use_module(library(crypto)).
:- use_module(library(persistency)).
:- use_module(library(semweb/rdf_db)).
:- use_module(library(semweb/rdf_persistency)).

:- persistent sample(number:integer, term:any).

ground_term(Term) :-
    member(Term,
           [ atom, 'é 🌳\n''', '', [], '[]', "text", 0, -7, 9007199254740993, -123456789012345678901234567890,
             1.5, -0.0, 1.0e100, 1.0Inf, 1r3, [a, [1], "b"], [a|b], f(x, g(y)), - 1, 1-2, (a:-b, c), {x},
             '$VAR'(1)
           ]).

term(Term) :-
    ground_term(Term).
term(f(X, _, X)).
term(point{x: 1, y: "two"}).

quad(s, p, o, user).
quad('_:genid1', p, '_:genid2', 'urn:g':12).
quad(s, label, literal(lang(en, 'é 🌳')), 'urn:g').
quad(s, size, literal(type('http://www.w3.org/2001/XMLSchema#integer', '042')), 'urn:g':3).
quad(s, value, literal(Value), values) :-
    ground_term(Value).

password('pässword 🌳', []).
password(secret, [algorithm('pbkdf2-sha512'), cost(4)]).
password(secret, [algorithm(bcrypt), cost(4)]).
password(Long, [algorithm(bcrypt), cost(4)]) :-
    format(atom(Long), '~`xt~80|', []).

hashes(hashes(Hash, Shallow, Variant, SHA1)) :-
    term(Term),
    ( ground(Term) -> term_hash(Term, Hash), term_hash(Term, 2, 1000, Shallow) ; Hash-Shallow = none-none ),
    \+ is_dict(Term),
    variant_hash(Term, Variant),
    variant_sha1(Term, SHA1).

write_all(Folder) :-
    working_directory(_, Folder),
    rdf_attach_db(store, [silent(true)]),
    rdf_assert(gone, p, o, dropped),
    forall(quad(S, P, O, 'urn:g':Line), rdf_assert(S, P, O, 'urn:g':Line)),
    rdf_flush_journals([]),
    rdf_transaction(( rdf_unload_graph(dropped), forall(quad(S, P, O, G), rdf_assert(S, P, O, G)) )),
    rdf_create_graph(empty),
    rdf_detach_db,
    rdf_save_db('graphs.trp'),
    db_attach('facts.db', []),
    forall(member(N, [-1, -2, -2]), asserta_sample(N, gone)),
    forall(call_nth(term(Term), N), assert_sample(N, Term)),
    retract_sample(-1, _),
    retractall_sample(-2, _),
    db_detach,
    setup_call_cleanup(open('terms.bin', write, Binary, [type(binary)]),
                       ( forall(term(Term), fast_write(Binary, Term)), Cycle = f(Cycle), fast_write(Binary, Cycle) ),
                       close(Binary)),
    write_terms('passwords.txt', Hash, ( password(Password, Options), crypto_password_hash(Password, Hash, Options) )),
    write_terms('hashes.txt', Hashes, hashes(Hashes)).

write_terms(File, Term, Goal) :-
    setup_call_cleanup(open(File, write, Out), forall(Goal, format(Out, '~q.~n', [Term])), close(Out)).
