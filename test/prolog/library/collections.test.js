import test from 'ava';
import { output } from '../../support/prolog.js';

// 200 distinct keys in no order.
const KEYS =
  'findall(K-K, (between(1, 200, I), K is I*73 mod 211), Pairs), pairs_keys(Pairs, Keys)';

const CASES = [
  [
    'an AVL tree stays balanced as it grows and shrinks',
    `${KEYS}, foldl([K, A, B]>>(put_assoc(K, A, K, B), is_assoc(B)), Keys, t, Full),
     foldl([K, A, B]>>(del_assoc(K, A, K, B), is_assoc(B)), Keys, Full, End), print(End)`,
    't',
  ],
  [
    'a red-black tree stays balanced as it grows and shrinks',
    `${KEYS}, rb_new(New), foldl([K, A, B]>>(rb_insert_new(A, K, K, B), is_rbtree(B)), Keys, New, Full),
     foldl([K, A, B]>>(rb_delete(A, K, K, B), is_rbtree(B)), Keys, Full, End), rb_size(End, N), print(N)`,
    '0',
  ],
  [
    'a heap gives its items in order',
    `${KEYS}, list_to_heap(Pairs, Heap), heap_to_list(Heap, Out), msort(Pairs, Out), print(sorted)`,
    'sorted',
  ],
  [
    'a node that is held stays part of a tree that changes in place',
    `${KEYS}, rb_new(T), nb_rb_insert(T, 0, old), nb_rb_get_node(T, 0, Node),
     forall(member(K, Keys), nb_rb_insert(T, K, K)), is_rbtree(T),
     nb_rb_set_node_value(Node, new), rb_lookup(0, V, T), nb_rb_node_value(Node, W), print(V-W)`,
    'new-new',
  ],
  [
    'a set takes variants, cyclic terms and attributed variables',
    `empty_nb_set(S), C = f(C), D = g(D, _), freeze(F, true),
     forall(member(E, [h(_), h(_), C, C, D, D, F, F]), add_nb_set(E, S)), size_nb_set(S, N), print(N)`,
    '4',
  ],
  [
    'a hash table takes a key with variables',
    'ht_new(T), ht_put(T, f(X), 1), ht_put(T, f(_), 2), ht_get(T, f(X), V), print(V)',
    '1',
  ],
];

for (const [about, goal, expected] of CASES)
  test(about, async (t) => t.is(await output(goal), expected));
