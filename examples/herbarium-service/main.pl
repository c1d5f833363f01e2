% A small service over a catalogue of trees. Anyone may read it, as JSON or Turtle. Adding a tree
% needs a login. Start it with: hornbeam main.pl --port=8080

:- use_module(library(http/http_server)).
:- use_module(library(http/http_session)).
:- use_module(library(semweb/rdf_db)).
:- use_module(library(semweb/turtle)).
:- use_module(library(crypto)).
:- use_module(library(main)).

:- rdf_register_prefix(tree, 'http://example.org/trees/').
:- http_set_session_options([create(noauto)]).
:- initialization(main, main).

main(Arguments) :-
    argv_options(Arguments, _, Options),
    ignore(option(port(Port), Options)),
    source_file(keeper(_, _), Program),
    absolute_file_name('trees.ttl', File, [relative_to(Program)]),
    rdf_load(File, [graph(trees), silent(true)]),
    http_server([port(localhost:Port)]),
    thread_get_message(_).

%   The password is `acorn`. Make a hash of your own with crypto_password_hash/2.
keeper(ada, '$pbkdf2-sha512$t=131072$0qRQmsUx8vsl9Za399zJbQ$SHkXmX2M11Nbv1OZWCe6g5QnIH6g4uidlKftsYXww1lLbw2pEUgl+9IHmaQ5/lYe07nCcHtiVuNlAIFSNadS2g').

:- http_handler(root(trees), list_trees, [method(get)]).
:- http_handler(root(trees), add_tree, [method(post)]).
:- http_handler(root('trees.ttl'), all_triples, [method(get)]).
:- http_handler(root(login), login, [method(post)]).
:- http_handler(root(logout), logout, [method(post)]).

tree(Name, Latin) :-
    rdf(Tree, tree:name, literal(Name)),
    rdf(Tree, tree:latin, literal(Latin)).

list_trees(Request) :-
    http_parameters(Request, [name(Name, [optional(true)])]),
    findall(_{name: Name, latin: Latin}, order_by([asc(Name)], tree(Name, Latin)), Trees),
    reply_json_dict(Trees).

all_triples(_Request) :-
    format('Content-Type: text/turtle~n~n'),
    rdf_save_turtle(stream(current_output), [graph(trees), silent(true)]).

add_tree(Request) :-
    (   http_in_session(_),
        http_session_data(user(_))
    ->  true
    ;   throw(http_reply(forbidden('/trees')))
    ),
    http_read_json_dict(Request, Given, [value_string_as(atom)]),
    (   is_dict(Given),
        _{name: Name, latin: Latin} :< Given,
        maplist(atom, [Name, Latin])
    ->  uri_encoded(segment, Name, Local),
        rdf_global_id(tree:Local, Tree),
        rdf_transaction(( rdf_retractall(Tree, _, _),
                          rdf_assert(Tree, tree:name, literal(Name), trees),
                          rdf_assert(Tree, tree:latin, literal(Latin), trees)
                        )),
        reply_json_dict(_{added: Tree}, [status(201)])
    ;   reply_json_dict(_{error: "A tree has a name and a latin name"}, [status(400)])
    ).

login(Request) :-
    http_parameters(Request, [user(User, []), password(Password, [string])]),
    (   keeper(User, Hash),
        crypto_password_hash(Password, Hash)
    ->  http_open_session(_, [renew(true)]),
        http_session_assert(user(User)),
        reply_json_dict(_{user: User})
    ;   reply_json_dict(_{error: "Wrong user or password"}, [status(403)])
    ).

logout(_Request) :-
    forall(http_in_session(Id), http_close_session(Id)),
    throw(http_reply(no_content)).
