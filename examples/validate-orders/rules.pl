% Orders from a spreadsheet, against a catalogue in JSON.
%
%     hornbeam validate --rules rules.pl data

check(known_product, csv(Rows)) :-
    member(Row, Rows),
    must(Row/sku, product(Row.sku, _), "~w is not in the catalogue"-[Row.sku]).

check(whole_quantity, csv(Rows)) :-
    member(Row, Rows),
    must(Row/quantity, is_of_type(positive_integer, Row.quantity),
         "~q is not a quantity"-[Row.quantity]).

check(list_price, csv(Rows)) :-
    member(Row, Rows),
    product(Row.sku, Product),
    should(Row/price, ( number(Row.price), Row.price =:= Product.price ),
           "charged ~w, but the list price is ~w"-[Row.price, Product.price]).

check(no_bundle_holds_itself, json(Catalogue)) :-
    member(Product, Catalogue.products),
    must(Product, \+ holds(Product.sku, Product.sku), "~w holds itself"-[Product.sku]).

% Text is an atom in CSV, and a string in JSON.
product(Sku, Product) :-
    atom_string(Sku, Text),
    document(_, json(Catalogue)),
    member(Product, Catalogue.products),
    Product.sku == Text.

holds(Bundle, Part) :-
    holds(Bundle, Part, [Bundle]).

holds(Bundle, Part, Seen) :-
    product(Bundle, Product),
    member(Inner, Product.get(parts, [])),
    (   Part = Inner
    ;   \+ memberchk(Inner, Seen),
        holds(Inner, Part, [Inner|Seen])
    ).
