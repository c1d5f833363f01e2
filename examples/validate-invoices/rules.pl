% What a schema cannot say about invoices.
%
%     hornbeam validate --rules rules.pl data

check(total_matches, xml(DOM)) :-
    xpath(DOM, //invoice, Invoice),
    xpath_chk(Invoice, total(number), Total),
    aggregate_all(sum(A), xpath(Invoice, line/amount(number), A), Sum),
    must(Invoice/total, Total =:= Sum,
         "total is ~2f but the lines add up to ~2f"-[Total, Sum]).

check(due_after_issue, xml(DOM)) :-
    xpath(DOM, //invoice(@issued=Issued, @due=Due), Invoice),
    should(Invoice, Issued @< Due, "due on ~w, but issued on ~w"-[Due, Issued]).

check(credits_known_invoice, xml(DOM)) :-
    xpath(DOM, //credit(@invoice=Number), Credit),
    must(Credit, invoice(Number), "there is no invoice ~w"-[Number]).

invoice(Number) :-
    document(_, xml(DOM)),
    xpath(DOM, //invoice(@number=Number), _).
