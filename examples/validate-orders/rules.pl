% Orders from a spreadsheet, against a catalogue in JSON.
%
%     hornbeam validate --rules rules.pl data

check(one_row_an_order, row(Row)) :-
    must_be_unique(Row/order).

check(known_product, row(Row)) :-
    must(Row/sku, product(Row.sku, _), "~w is not in the catalogue"-[Row.sku]).

check(whole_quantity, row(Row)) :-
    must(Row/quantity, is_of_type(positive_integer, Row.quantity),
         "~q is not a quantity"-[Row.quantity]).

check(list_price, row(Row)) :-
    product(Row.sku, Product),
    should(Row/price, Row.price =:= Product.price,
           "charged ~2f, but the list price is ~2f"-[Row.price, Product.price]).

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
