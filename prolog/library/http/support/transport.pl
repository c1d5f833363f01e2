:- module(http_transport,
          [ exchange/6,
            with_body/2,
            with_text/3,
            open_decoded/3,
            header_value/3,
            header_field/3,
            header_name/2,
            header_line/3,
            random_token/1,
            utf8_octets/2,
            form_text/2,
            form_fields/2,
            escaped_path/2,
            basic_credentials/3,
            http_date/2
          ]).
:- use_foreign_library(foreign(http)).

/** <module> The foreign predicates that the HTTP libraries share

Octets are strings whose characters stand for bytes.
*/

:- meta_predicate
    with_body(+, 1),
    with_text(+, +, 1).

%!  with_body(+Fields, :Read) is semidet.
%
%   Calls Read on a stream that ends with the body which Fields describe.

with_body(Fields, Read) :-
    memberchk(input(In), Fields),
    (   memberchk(content_length(Length), Fields),
        \+ ends_within(In, Length)
    ->  setup_call_cleanup(open_range(In, Length, Body), once(call(Read, Body)), close(Body))
    ;   call(Read, In)
    ->  true
    ).

%!  with_text(+In, +Charset, :Read) is semidet.
%
%   Calls Read on a stream with the text of In.

with_text(In, Charset, Read) :-
    (   decodes_itself(In, Charset)
    ->  call(Read, In),
        !
    ;   setup_call_cleanup(open_decoded(In, Charset, Text), once(call(Read, Text)), close(Text))
    ).
