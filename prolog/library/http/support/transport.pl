:- module(http_transport,
          [ exchange/6,
            open_range/3,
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
