% The program that the terminal checks query.
p(1).
p(2).
p(3).

q(X) :- p(X), X > 1, r(X).

r(X) :- Y is X * 2, Y > 4.

parent(ada, bob).
parent(bob, cy).
parent(bob, di).

greeting --> [hello], [_].

stubborn :- catch((repeat, fail), _, stubborn).

portray(secret(_)) :- write('<secret>').
