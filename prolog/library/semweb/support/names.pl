:- module('$rdf_names', [split_iri/3, graph_namespaces/3]).
:- use_module(library(option), [option/2, option/3]).
:- use_module(library(semweb/rdf_db), [rdf/4, rdf_is_bnode/1]).

/** <module> The namespaces of IRIs */

%!  split_iri(+IRI, -Namespace, -Local) is det.

split_iri(IRI, Namespace, Local) :-
    rdf_db:split_name(IRI, Namespace, Local).

%!  graph_namespaces(?Graph, -Namespaces, :Options) is det.
%
%   Options are min_count(N), filter(:Goal), called as Goal(Where,
%   Namespace, IRI), expand(:Goal) in place of rdf/4, and get_prefix(:Goal).

graph_namespaces(Graph, Namespaces, Module:Options) :-
    option(expand(Triple), Options, rdf_db:rdf),
    option(get_prefix(Split), Options, '$rdf_names':namespace),
    option(min_count(Minimum), Options, 1),
    findall(Namespace,
            ( call(Module:Triple, S, P, O, Graph),
              resource_in(S, P, O, Where, IRI),
              \+ rdf_is_bnode(IRI),
              once(call(Module:Split, IRI, Namespace)),
              (   option(filter(Filter), Options)
              ->  once(call(Module:Filter, Where, Namespace, IRI))
              ;   true
              )
            ),
            All),
    msort(All, Sorted),
    clumped(Sorted, Counted),
    findall(Namespace, ( member(Namespace-Count, Counted), Count >= Minimum ), Namespaces).

resource_in(S, _, _, subject, S).
resource_in(_, P, _, predicate, P).
resource_in(_, _, O, object, O) :-
    atom(O).
resource_in(_, _, literal(type(Type, _)), type, Type).

namespace(IRI, Namespace) :-
    split_iri(IRI, Namespace, _),
    Namespace \== ''.
