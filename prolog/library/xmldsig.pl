:- module(xmldsig,
          [ xmld_signed_content/3,
            xmld_signed_content/4,
            xmld_verify_signature/4,
            xmld_signed_DOM/3
          ]).

/** <module> XML signatures

A document to be verified is read with dialect(xmlns), keep_prefix(true), comments(true) and
xml_space(false).
*/

:- use_module(library(apply)).
:- use_module(library(c14n2)).
:- use_module(library(crypto)).
:- use_module(library(error)).
:- use_module(library(lists)).
:- use_module(library(option)).
:- use_module(library(sgml)).
:- use_module(library(ssl)).

:- use_foreign_library(foreign(xmldsig)).

%!  xmld_signed_content(+Document, +Trusted:list, -Elements:list) is det.
%!  xmld_signed_content(+Document, +Trusted:list, -Elements:list, +Options) is det.
%
%   Elements are the parts of Document that one of the certificates Trusted has signed. They are
%   parsed from the very text that was verified, so they hold nothing that was not signed. Signed
%   text outside any element, and the bytes that a base64 transform decodes, are strings.
%   Document is a DOM, or a source for load_structure/3. SHA-1 needs the option allow_sha1(true).
%
%   @error existence_error(signature, trusted) if no signature is by one of Trusted.
%   @error invalid_digest if a part has changed since one of them signed it.

xmld_signed_content(Document, Trusted, Elements) :-
    xmld_signed_content(Document, Trusted, Elements, []).

xmld_signed_content(Document, Trusted, Elements, Options) :-
    option(allow_sha1(AllowsSHA1), Options, false),
    (   is_dom(Document)
    ->  DOM = Document
    ;   load_exactly(Document, DOM)
    ),
    catch(trusted_contents(DOM, Trusted, AllowsSHA1, Contents),
          error(Formal, context(_, Detail)),
          throw(error(Formal, context(xmldsig:xmld_signed_content/4, Detail)))),
    % A copy of a signature must not make its content count twice.
    list_to_set(Contents, Distinct),
    maplist(content_parts, Distinct, Parts),
    append(Parts, Elements).

is_dom(Document) :-
    (   is_list(Document)
    ->  true
    ;   subsumes_term(element(_, _, _), Document)
    ).

load_exactly(Source, DOM) :-
    load_exactly(Source, DOM, true).

load_exactly(Source, DOM, KeepsComments) :-
    load_structure(Source, DOM,
                   [ dialect(xmlns), keep_prefix(true), xml_space(false),
                     comments(KeepsComments), ignore_doctype(true), max_errors(0)
                   ]).

content_parts(bytes(Bytes), [Bytes]).
content_parts(xml(Text), Parts) :-
    % A filter may leave any number of elements, and text between them.
    atomics_to_string(['<parts>', Text, '</parts>'], Whole),
    % Without its comments, so that no reader takes a part of a text for the whole.
    load_exactly(string(Whole), [element(_, _, Nodes)], false),
    convlist(signed_part, Nodes, Parts).

signed_part(Element, Element) :-
    Element = element(_, _, _).
signed_part(Text, String) :-
    atom(Text),
    \+ split_string(Text, "", " \t\r\n", [""]),
    atom_string(Text, String).

%!  xmld_verify_signature(+DOM, +SignatureChildren, ?Certificate, +Options) is semidet.
%
%   True when the signature with these children was made with the key of Certificate, and all that
%   it refers to in DOM is unchanged. An unbound Certificate is taken from the signature, so it
%   can be anyone's, and the rest of DOM can be anything: prefer xmld_signed_content/3.
%
%   @error invalid_digest if a signed part has changed.

%!  xmld_signed_DOM(+DOM, -Signature, +Options) is det.
%
%   Signature is an element that holds DOM and signs it with an RSA key. The options
%   key_file(File) and key_password(Password) are required. method(Digest) is sha256 (the
%   default), sha1, sha224, sha384 or sha512. Write it with xml_write_canonical/3.

xmld_signed_DOM(DOM, Signature, Options) :-
    required_option(key_file, Options, File),
    required_option(key_password, Options, Password),
    option(method(Method), Options, sha256),
    must_be(atom, Method),
    (   method_uris(Method, _, _)
    ->  true
    ;   domain_error(method, Method)
    ),
    setup_call_cleanup(open(File, read, In, [type(binary)]),
                       load_private_key(In, Password, Key),
                       close(In)),
    namespace(NS),
    (   is_list(DOM)
    ->  Content = DOM
    ;   Content = [DOM]
    ),
    Object = element(NS:'Object', ['Id'=object, xmlns=NS], Content),
    signed_info(Method, Object, Info),
    canonical_digest(Method, Info, Digest),
    rsa_sign(Key, Digest, Hex, [type(Method)]),
    base64_element('SignatureValue', Hex, Value),
    key_info(Key, KeyInfo),
    lines(0, [Info, Value, KeyInfo, Object], Children),
    Signature = element(NS:'Signature', [xmlns=NS], Children).

namespace('http://www.w3.org/2000/09/xmldsig#').

method_uris(sha1, 'http://www.w3.org/2000/09/xmldsig#sha1',
            'http://www.w3.org/2000/09/xmldsig#rsa-sha1').
method_uris(sha224, 'http://www.w3.org/2001/04/xmldsig-more#sha224',
            'http://www.w3.org/2001/04/xmldsig-more#rsa-sha224').
method_uris(sha256, 'http://www.w3.org/2001/04/xmlenc#sha256',
            'http://www.w3.org/2001/04/xmldsig-more#rsa-sha256').
method_uris(sha384, 'http://www.w3.org/2001/04/xmldsig-more#sha384',
            'http://www.w3.org/2001/04/xmldsig-more#rsa-sha384').
method_uris(sha512, 'http://www.w3.org/2001/04/xmlenc#sha512',
            'http://www.w3.org/2001/04/xmldsig-more#rsa-sha512').

required_option(Name, Options, Value) :-
    Option =.. [Name, Value],
    (   option(Option, Options)
    ->  true
    ;   (   select_option(key_password(_), Options, Others)
        ->  merge_options([key_password('<hidden>')], Others, Shown)
        ;   Shown = Options
        ),
        throw(error(existence_error(option, Name, Shown), _))
    ).

signed_info(Method, Object, element(NS:'SignedInfo', [xmlns=NS], Children)) :-
    namespace(NS),
    method_uris(Method, SHA, RSA),
    C14N = 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315',
    canonical_digest(Method, Object, Digest),
    base64_element('DigestValue', Digest, Value),
    lines(2, [element(NS:'DigestMethod', ['Algorithm'=SHA], []), Value], Reference),
    lines(1,
          [ element(NS:'CanonicalizationMethod', ['Algorithm'=C14N], []),
            element(NS:'SignatureMethod', ['Algorithm'=RSA], []),
            element(NS:'Reference', ['URI'='#object'], Reference)
          ],
          Children).

key_info(private_key(Numbers), element(NS:'KeyInfo', [xmlns=NS], [KeyValue])) :-
    namespace(NS),
    Numbers =.. [rsa, N, E|_],
    maplist(base64_element, ['Modulus', 'Exponent'], [N, E], Parts),
    lines(2, Parts, PartLines),
    lines(1, [element(NS:'RSAKeyValue', [], PartLines)], Children),
    KeyValue = element(NS:'KeyValue', [], Children).

base64_element(Name, Hex, element(NS:Name, [], [Base64])) :-
    namespace(NS),
    hex_base64(Hex, Base64).

canonical_digest(Method, Element, Digest) :-
    with_output_to(string(Text), xml_write_canonical(current_output, Element, [])),
    crypto_data_hash(Text, Digest, [algorithm(Method)]).

% Each element on a line of its own, at a depth, and then the line of the parent's end tag.
lines(Depth, Elements, Content) :-
    Outer is max(0, Depth-1),
    maplist(line_start, [Depth, Outer], [Start, End]),
    foldl(on_line(Start), Elements, Content, [End]).

on_line(Start, Element, [Start, Element|Rest], Rest).

line_start(0, '\n').
line_start(1, '\n  ').
line_start(2, '\n    ').

:- multifile prolog:error_message//1.

prolog:error_message(invalid_digest) -->
    [ 'A signed part of the XML document has changed' ].
prolog:error_message(existence_error(signature, trusted)) -->
    [ 'The XML document has no valid signature by a trusted certificate' ].
prolog:error_message(existence_error(signature, target)) -->
    [ 'A signed part of the XML document is missing' ].
