:- module(utf8,
          [ utf8_codes//1
          ]).

/** <module> UTF-8 as a grammar over bytes
*/

%!  utf8_codes(?Codes)// is semidet.
%
%   The input is Codes in UTF-8. Reading stops at the first malformed byte.

utf8_codes([Code|Codes]) -->
    (   { var(Code) }
    ->  decoded(Code)
    ;   encoded(Code)
    ),
    !,
    utf8_codes(Codes).
utf8_codes([]) -->
    [].

% A sequence with N continuation bytes holds 5N + 6 bits, after N + 1 ones and a zero.
encoded(Code) -->
    { Code < 0x80 },
    !,
    [Code].
encoded(Code) -->
    { Count is (msb(Code) - 1) // 5,
      Count =< 5,
      Lead is (0xff80 >> Count) /\ 0xff \/ (Code >> (6 * Count))
    },
    [Lead],
    write_continuations(Count, Code).

write_continuations(0, _) -->
    !.
write_continuations(Count, Code) -->
    { Left is Count - 1,
      Byte is 0x80 \/ ((Code >> (6 * Left)) /\ 0x3f)
    },
    [Byte],
    write_continuations(Left, Code).

decoded(Code) -->
    [Lead],
    (   { Lead < 0x80 }
    ->  { Code = Lead }
    ;   { Lead >= 0xc0,
          Lead < 0xfe,
          Count is 6 - msb(Lead xor 0xff),
          Bits is Lead /\ (0x3f >> Count)
        },
        read_continuations(Count, Bits, Code)
    ).

read_continuations(0, Code, Code) -->
    !.
read_continuations(Count, Bits0, Code) -->
    [Byte],
    { Byte /\ 0xc0 =:= 0x80,
      Bits is Bits0 << 6 \/ (Byte /\ 0x3f),
      Left is Count - 1
    },
    read_continuations(Left, Bits, Code).
