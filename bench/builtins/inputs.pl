% What the variables of cases.txt stand for, and the predicates that the cases call.

:- dynamic item/2, scratch/1.

%!  sized(+Name, +Size, -Value) is semidet.
%
%   Value has about Size elements, characters, lines or clauses.

sized('N', N, N).
sized('Ints', N, Ints) :-
    numlist(1, N, Ints).
sized('Copy', N, Ints) :-
    sized('Ints', N, Ints).
sized('Evens', N, Evens) :-
    each(N, I, Even, Even is 2 * I, Evens).
sized('Mixed', N, Mixed) :-
    each(N, I, Int, Int is I * 7919 mod (N + 1), Mixed).
sized('Atoms', N, Atoms) :-
    each(N, I, Atom, word(I, Atom), Atoms).
sized('Pairs', N, Pairs) :-
    each(N, I, Key-I, word(I, Key), Pairs).
sized('Runs', N, Pairs) :-
    each(N, I, Key-I, Key is I // 3, Pairs).
sized('Lists', N, Lists) :-
    each(N, I, [I, x], true, Lists).
sized('Vars', N, Terms) :-
    each(N, I, f(I, _), true, Terms).
sized('Wide', N, Term) :-
    sized('Ints', N, Ints),
    Term =.. [f|Ints].
sized('Options', N, Options) :-
    each(N, I, Option, (word(I, Name), Option =.. [Name, I]), Options).
sized('Assoc', N, Assoc) :-
    each(N, I, I-x, true, Pairs),
    list_to_assoc(Pairs, Assoc).
sized('Dict', N, Dict) :-
    sized('Pairs', N, Pairs),
    dict_pairs(Dict, tag, Pairs).
sized('Edges', N, Edges) :-
    each(N, I, I-To, To is I * 7 mod N + 1, Edges).
sized('Graph', N, Graph) :-
    sized('Edges', N, Edges),
    vertices_edges_to_ugraph([], Edges, Graph).
sized('Codes', N, Codes) :-
    each(N, I, Code, (At is I mod 12 + 1, string_code(At, "A few words ", Code)), Codes).
sized('Letters', N, Codes) :-
    each(N, I, Code, Code is 0'a + I mod 26, Codes).
sized('Spaces', N, Codes) :-
    each(N, _, 32, true, Codes).
sized('Digits', N, Codes) :-
    each(N, I, Code, Code is 0'0 + I mod 10, Codes).
sized('Atom', N, Atom) :-
    sized('Codes', N, Codes),
    atom_codes(Atom, Codes).
sized('Chars', N, Chars) :-
    sized('Atom', N, Atom),
    atom_chars(Atom, Chars).
sized('String', N, String) :-
    sized('Codes', N, Codes),
    string_codes(String, Codes).
sized('Unicode', N, String) :-
    sized('Codes', N, Codes),
    string_codes(String, [0x1F333|Codes]).
sized('Base64', N, Encoded) :-
    sized('Atom', N, Atom),
    base64(Atom, Encoded).
sized('Source', N, Text) :-
    sized('Pairs', N, Pairs),
    format(atom(Text), '~q', [Pairs]).
sized('File', N, 'lines.pl') :-
    each(N, I, line(I, Word), word(I, Word), Facts),
    setup_call_cleanup(
        open('lines.pl', write, Out),
        forall(member(Fact, Facts), format(Out, '~q.~n', [Fact])),
        close(Out)).
sized('Item', N, N) :-
    retractall(item(_, _)),
    forall(between(1, N, I), (Kind is I mod 5, assertz(item(I, Kind)))).
sized('Rows', N, Rows) :-
    each(N, I, row(I, Word, 'a, b'), word(I, Word), Rows).
sized('Records', N, Records) :-
    each(N, I, r{id: I, name: Word}, word(I, Word), Records).
sized('Objects', N, Objects) :-
    each(N, I, json([id=I, name=Word]), word(I, Word), Objects).
sized('Json', N, Text) :-
    each(N, I, Part, format(atom(Part), '{"id":~d,"name":"w~d"}', [I, I]), Parts),
    atomic_list_concat(Parts, ',', Inner),
    format(atom(Text), '[~w]', [Inner]).
sized('Xml', N, Text) :-
    each(N, I, Part, format(atom(Part), '<li id="i~d">item ~d</li>', [I, I]), Parts),
    atomic_list_concat(Parts, Inner),
    format(string(Text), '<ul>~w</ul>', [Inner]).
sized('Dom', N, [element(ul, [], Items)]) :-
    each(N, I, element(li, [id=Word], [Word]), word(I, Word), Items).
sized('Html', N, ul(Items)) :-
    each(N, I, li(id(Word), Word), word(I, Word), Items).
sized('Turtle', N, 'data.ttl') :-
    setup_call_cleanup(
        open('data.ttl', write, Out),
        (   format(Out, '@prefix e: <http://e/> .~n', []),
            forall(between(1, N, I), format(Out, 'e:s~d e:p "v~d" .~n', [I, I]))
        ),
        close(Out)).
sized('Store', N, store) :-
    rdf_reset_db,
    forall(( between(1, N, I), Parent is I // 2 ),
           (   atom_concat(s, I, Subject),
               atom_concat(s, Parent, Object),
               rdf_assert(Subject, parent, Object, store)
           )).

%!  fixed(+Name, -Value) is semidet.
%
%   Value is known only when the case runs, so that no compiler can fold it in.

fixed('Int', 42).
fixed('Float', 2.5).
fixed('Word', hello).
fixed('Term', point(1, "two", [three], 4.0)).
fixed('Stamp', 1700000000.5).
fixed('Path', '/usr/share/doc/notes.txt').
fixed('Url', 'http://example.org:8080/a/b.html?x=1&y=two#top').
fixed('Out', Out) :-
    current_output(Out).
fixed('Queue', Queue) :-
    message_queue_create(Queue).
fixed('Existing', 'output.txt').
fixed('Server', Url) :-
    http_server(say_hello, [port('127.0.0.1':Port), silent(true)]),
    format(atom(Url), 'http://127.0.0.1:~d/', [Port]).

say_hello(Request) :-
    (   memberchk(method(post), Request)
    ->  http_read_data(Request, _, [])
    ;   true
    ),
    format('Content-type: text/plain~n~nhello').

each(N, I, Template, Goal, List) :-
    findall(Template, (between(1, N, I), Goal), List).

word(I, Word) :-
    atom_concat(w, I, Word).

any(_).
any(_, _).
any(_, _, _).
any(_, _, _, _).
any(_, _, _, _, _).
any(_, _, _, _, _, _).
any(_, _, _, _, _, _, _).

is_even(Int) :-
    Int mod 2 =:= 0.

half(Int, Half) :-
    is_even(Int),
    Half is Int // 2.

all([]) --> [].
all([Element|Elements]) --> [Element], all(Elements).

% Runs Goal until it succeeds, with In reading Source.
drain(Source, In, Goal) :-
    reading(Source, In, (repeat, Goal)).

reading(string(Text), In, Goal) :-
    !,
    setup_call_cleanup(open_string(Text, In), once(Goal), close(In)).
reading(File, In, Goal) :-
    setup_call_cleanup(open(File, read, In), once(Goal), close(In)).
