:- module(xmlenc,
          [ decrypt_xml/4,
            load_certificate_from_base64_string/2
          ]).

/** <module> XML decryption
*/

:- use_module(library(apply)).
:- use_module(library(crypto), []).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(sgml)).

:- use_foreign_library(foreign(xmlenc)).

:- meta_predicate decrypt_xml(+, -, 3, +).

%!  load_certificate_from_base64_string(+Text, -Certificate) is det.
%
%   Text is the content of an X509Certificate element.

%!  decrypt_xml(+DOM, -Plain, :KeyOf, +Options) is semidet.
%
%   Plain is DOM with each EncryptedData element decrypted. An encrypted element is parsed; other
%   content becomes a string. Keys come from call(KeyOf, Kind, Hint, Key), where Kind is name,
%   certificate or public_key. A key of which the document says nothing has the name ''. Key is
%   text whose codes are bytes or, for an EncryptedKey by RSA, a private key. Fails if KeyOf has no key.
%
%   @error ssl_error/4 if the key is wrong or the data is damaged.

decrypt_xml(DOM, Plain, KeyOf, _Options) :-
    must_be(list, DOM),
    nodes(DOM, keys(KeyOf, DOM), [], Decrypted),
    Plain = Decrypted.

% Scope has an xmlns(Prefix, URI) for each declaration around the nodes, the nearest first.
nodes([], _, _, []).
nodes([Node|Nodes], Keys, Scope, Plain) :-
    (   is_element(enc:'EncryptedData', Node)
    ->  decrypted(Node, Keys, Scope, Decrypted),
        append(Decrypted, Rest, Plain)
    ;   Node = element(Name, Attributes, Children)
    ->  foldl(declaration, Attributes, Scope, Inner),
        nodes(Children, Keys, Inner, Content),
        Plain = [element(Name, Attributes, Content)|Rest]
    ;   Plain = [Node|Rest]
    ),
    nodes(Nodes, Keys, Scope, Rest).

declaration(Name=URI, Scope0, Scope) :-
    (   declared_prefix(Name, Prefix)
    ->  delete(Scope0, xmlns(Prefix, _), Others),
        Scope = [xmlns(Prefix, URI)|Others]
    ;   Scope = Scope0
    ).

declared_prefix(xmlns, '').
declared_prefix(xmlns:Prefix, Prefix).
declared_prefix(ns(_, xmlns):Prefix, Prefix).

decrypted(Data, Keys, Scope, Nodes) :-
    algorithm(Data, Cipher),
    must_be_block_cipher(Cipher),
    cipher_value(Data, Sealed),
    once(data_key(Data, Keys, Key)),
    data_type(Data, Type, Kind),
    (   decrypt_blocks(Cipher, Key, Sealed, Kind, Text),
        text_nodes(Type, Text, Scope, Nodes)
    ->  true
    ;   % One error for every cause: the sender must not learn which check failed.
        Reason = 'the key is wrong or the data is damaged',
        throw(error(ssl_error('', xmlenc, '', Reason), context(xmlenc:decrypt_xml/4, _)))
    ).

data_type(element(_, Attributes, _), Type, Kind) :-
    namespace(enc, NS),
    (   memberchk('Type'=URI, Attributes),
        atom_concat(NS, Type, URI),
        memberchk(Type, ['Element', 'Content'])
    ->  Kind = xml
    ;   Type = other,
        Kind = bytes
    ).

text_nodes('Element', Text, Scope, Nodes) :-
    !,
    maplist(parser_option, Scope, Declarations),
    Options = [dialect(xmlns), keep_prefix(true), ignore_doctype(true), max_errors(0)|Declarations],
    catch(load_structure(string(Text), Nodes, Options), error(syntax_error(_), _), fail),
    memberchk(element(_, _, _), Nodes).
text_nodes(_, Text, _, [Text]).

parser_option(xmlns(Prefix, URI), Option) :-
    (   Prefix == ''
    ->  Option = xmlns(URI)
    ;   Option = xmlns(Prefix, URI)
    ).

algorithm(Encrypted, Algorithm) :-
    named_algorithm(Encrypted, enc:'EncryptionMethod', Algorithm),
    (   Algorithm == ''
    ->  existence_error(xml_element, 'EncryptionMethod')
    ;   true
    ).

cipher_value(Encrypted, Base64) :-
    (   path_text(Encrypted, [enc:'CipherData', enc:'CipherValue'], Base64)
    ->  true
    ;   path(Encrypted, [enc:'CipherData', enc:'CipherReference'], element(_, Attributes, _)),
        memberchk('URI'=URI, Attributes)
    ->  domain_error(resolvable_uri, URI)
    ;   existence_error(xml_element, 'CipherValue')
    ).

data_key(Data, keys(KeyOf, _), Key) :-
    hinted_key(Data, KeyOf, Key).
data_key(Data, keys(KeyOf, DOM), Key) :-
    encrypted_key(Data, DOM, Encrypted),
    (   hinted_key(Encrypted, KeyOf, OuterKey)
    ;   unnamed_key(Encrypted, KeyOf, OuterKey)
    ),
    algorithm(Encrypted, Transport),
    oaep_parameters(Encrypted, Parameters),
    cipher_value(Encrypted, Sealed),
    decrypt_key(Transport, Parameters, OuterKey, Sealed, Key).
data_key(Data, keys(KeyOf, DOM), Key) :-
    \+ encrypted_key(Data, DOM, _),
    unnamed_key(Data, KeyOf, Key).

oaep_parameters(Encrypted, oaep(Digest, MGF, Label)) :-
    once(path(Encrypted, [enc:'EncryptionMethod'], Method)),
    maplist(named_algorithm(Method), [ds:'DigestMethod', enc11:'MGF'], [Digest, MGF]),
    (   path_text(Method, [enc:'OAEPparams'], Label)
    ->  true
    ;   Label = ''
    ).

named_algorithm(Parent, Name, Algorithm) :-
    (   path(Parent, [Name], element(_, Attributes, _)),
        memberchk('Algorithm'=Algorithm, Attributes)
    ->  true
    ;   Algorithm = ''
    ).

encrypted_key(Data, _, Encrypted) :-
    path(Data, [ds:'KeyInfo', enc:'EncryptedKey'], Encrypted).
encrypted_key(Data, DOM, Encrypted) :-
    path(Data, [ds:'KeyInfo', ds:'RetrievalMethod'], element(_, Attributes, _)),
    memberchk('URI'=URI, Attributes),
    (   atom_concat(#, Id, URI)
    ->  descendant(DOM, Encrypted),
        is_element(enc:'EncryptedKey', Encrypted),
        Encrypted = element(_, KeyAttributes, _),
        memberchk('Id'=Id, KeyAttributes)
    ;   domain_error(resolvable_uri, URI)
    ).
% SAML puts the key beside the data, and only the key refers to the other.
encrypted_key(element(_, Attributes, _), DOM, Encrypted) :-
    memberchk('Id'=Id, Attributes),
    atom_concat(#, Id, URI),
    descendant(DOM, Encrypted),
    is_element(enc:'EncryptedKey', Encrypted),
    path(Encrypted, [enc:'ReferenceList', enc:'DataReference'], element(_, Reference, _)),
    memberchk('URI'=URI, Reference).

hinted_key(Encrypted, KeyOf, Key) :-
    path(Encrypted, [ds:'KeyInfo'], Info),
    hint(Info, Kind, Hint),
    call(KeyOf, Kind, Hint, Key).

% The document gives no hint, since the recipient is to know its key.
unnamed_key(Encrypted, KeyOf, Key) :-
    \+ ( path(Encrypted, [ds:'KeyInfo'], Info),
         hint(Info, _, _)
       ),
    call(KeyOf, name, '', Key).

hint(Info, name, Name) :-
    path_text(Info, [ds:'KeyName'], Name).
hint(Info, certificate, Certificate) :-
    path_text(Info, [ds:'X509Data', ds:'X509Certificate'], Base64),
    load_certificate_from_base64_string(Base64, Certificate).
hint(Info, public_key, public_key(rsa(N, E, -, -, -, -, -, -))) :-
    path(Info, [ds:'KeyValue', ds:'RSAKeyValue'], Value),
    path_text(Value, [ds:'Modulus'], Modulus),
    path_text(Value, [ds:'Exponent'], Exponent),
    maplist(base64_hex, [Modulus, Exponent], [N, E]).

namespace(enc, 'http://www.w3.org/2001/04/xmlenc#').
namespace(enc11, 'http://www.w3.org/2009/xmlenc11#').
namespace(ds, 'http://www.w3.org/2000/09/xmldsig#').

is_element(Space:Local, element(Qualifier:Local, _, _)) :-
    namespace(Space, URI),
    (   Qualifier = ns(_, URI)
    ->  true
    ;   Qualifier = URI
    ).

path(Element, [], Element).
path(element(_, _, Children), [Name|Names], Element) :-
    member(Child, Children),
    is_element(Name, Child),
    path(Child, Names, Element).

path_text(Element, Names, Text) :-
    path(Element, Names, element(_, _, Content)),
    include(atomic, Content, Pieces),
    atomic_list_concat(Pieces, Text).

descendant(Nodes, Element) :-
    member(Node, Nodes),
    Node = element(_, _, Children),
    (   Element = Node
    ;   descendant(Children, Element)
    ).
