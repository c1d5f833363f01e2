% Part of library(http/html_write): content that is made in one place and shown in another.

%!  html_post(+Channel, :Spec)// is det.
%
%   Sends Spec to where Channel is received. Every `head` element receives
%   the channel `head`.

html_post(Channel, Spec) -->
    [posted(Channel, Spec)].

%!  html_receive(+Channel)// is det.
%!  html_receive(+Channel, :Handler)// is det.
%
%   What is posted to Channel goes here: sorted and without repeats, or as
%   the rule Handler makes it from the list of Module:Spec terms.

html_receive(Channel) -->
    html_receive(Channel, in_standard_order).

html_receive(Channel, Handler) -->
    [received(Channel, Handler)].

in_standard_order(Specs) -->
    { sort(Specs, Sorted) },
    html(Sorted).

in_posted_order(Posted) -->
    { ( html_head_expansion(Posted, Specs) -> true ; Specs = Posted ),
      list_to_set(Specs, Distinct)
    },
    html(Distinct).

%!  html_root_attribute(+Name, +Value)// is det.
%!  xhtml_ns(+Prefix, +Namespace)// is det.
%
%   Adds an attribute to the `html` element, or in XHTML a namespace.

html_root_attribute(Name, Value) -->
    html_post(html_begin, \attribute(Name=Value)).

xhtml_ns(Prefix, Namespace) -->
    (   { dialect(xhtml) }
    ->  html_post(xmlns, \attribute((xmlns:Prefix)=Namespace))
    ;   []
    ).

% Expanded is Tokens with each receiver's content in its place. That content may post in turn, so
% delivery starts again until nothing new is posted.
delivered(Tokens, Expanded) :-
    join_tokens(Tokens, Pieces),
    posts(Pieces, Posts),
    deliver(Pieces, Posts, Expanded, AllPosts),
    pairs_keys(AllPosts, Channels0),
    sort(Channels0, Channels),
    forall(( member(Channel, Channels),
             \+ memberchk(received(Channel, _), Expanded)
           ),
           print_message(error, html(no_receiver(Channel)))).

deliver(Tokens, Posts, Expanded, AllPosts) :-
    phrase(with_received(Tokens, Posts), Attempt),
    posts(Attempt, Found),
    (   same_length(Found, Posts)
    ->  Expanded = Attempt,
        AllPosts = Posts
    ;   deliver(Tokens, Found, Expanded, AllPosts)
    ).

posts([], []).
posts([Token|Tokens], Posts) :-
    (   Token = posted(Channel, Spec)
    ->  Posts = [Channel-Spec|Rest]
    ;   Posts = Rest
    ),
    posts(Tokens, Rest).

with_received([], _) -->
    [].
with_received([Token|Tokens], Posts) -->
    [Token],
    (   { Token = received(Channel, Handler) }
    ->  { findall(Spec, member(Channel-Spec, Posts), Specs),
          once(call(Handler, Specs, Content, []))
        },
        with_received(Content, Posts)
    ;   []
    ),
    with_received(Tokens, Posts).
