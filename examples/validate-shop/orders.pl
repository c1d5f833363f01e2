% Rules for the table of orders. The customers are in a workbook.

check(total, row(Row)) :-
    must(Row/total, Row.total =:= Row.quantity * Row.price, "the total is wrong").

check(unique_order, row(Row)) :-
    must_be_unique(Row/order).

check(known_customer, row(Row)) :-
    must(Row/customer, in_column(Row.customer, customers, id), "there is no customer ~w"-[Row.customer]).

check(large_order, row(Row)) :-
    must(Row/quantity, Row.quantity =< 100, "this is more than 100 pieces").
