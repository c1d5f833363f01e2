/** A map whose keys are terms, equal up to the names of their variables. */
import { typeError } from '../../terms/errors.ts';
import { numberText } from '../../terms/text.ts';
import {
  AttVar,
  Blob,
  Compound,
  Cons,
  CONS,
  deref,
  Float,
  Rational,
  Str,
  Var,
  type Term,
} from '../../terms/types.ts';
import { isCyclic, pollAtStep, UNWATCHED_STEPS } from '../../terms/walk.ts';
import { KeyMap } from './key-map.ts';

const VARIABLE_KEYS = Array.from({ length: 8 }, () => ({}));

export class TrieNode<Value> {
  value: Value | undefined = undefined;
  /** Most nodes have one child, which needs no map. */
  private key: unknown = undefined;
  private first: TrieNode<Value> | undefined = undefined;
  private others: KeyMap<TrieNode<Value>> | undefined = undefined;

  child(key: unknown): TrieNode<Value> {
    if (this.first === undefined) {
      this.key = key;
      return (this.first = new TrieNode());
    }
    if (this.key === key) return this.first;
    let node = (this.others ??= new KeyMap<TrieNode<Value>>()).get(key);
    if (node === undefined) this.others.add(key, (node = new TrieNode()));
    return node;
  }

  /** The node for the terms, made if need be. Their variables are added to `variables`, in order. */
  locate(terms: readonly Term[], variables: Var[], count = terms.length): TrieNode<Value> {
    // oxlint-disable-next-line typescript/no-this-alias -- The walk starts here.
    let node: TrieNode<Value> = this;
    for (let i = 0; i < count; i++) node = node.pass(deref(terms[i]!), variables);
    return node;
  }

  /** The same for one dereferenced term. */
  pass(term: Term, variables?: Var[]): TrieNode<Value> {
    if (isKey(term)) return this.child(term);
    return term instanceof Var
      ? passVariable(this, term, term, variables ?? [])
      : descend(this, term, variables ?? []);
  }
}

function isKey(term: Term): boolean {
  return typeof term !== 'object' || term instanceof Blob;
}

function passVariable<Value>(
  node: TrieNode<Value>,
  variable: Var,
  root: Term,
  variables: Var[],
): TrieNode<Value> {
  if (variable instanceof AttVar) throw typeError('free_of_attvar', root);
  const known = variables.indexOf(variable);
  const number = known >= 0 ? known : variables.push(variable) - 1;
  return number < VARIABLE_KEYS.length
    ? node.child(VARIABLE_KEYS[number])
    : node.child(Var).child(number);
}

function descend<Value>(start: TrieNode<Value>, root: Term, variables: Var[]): TrieNode<Value> {
  const stack = [root];
  let node = start;
  for (let steps = 0; stack.length > 0; steps++) {
    if (steps === UNWATCHED_STEPS && isCyclic(root)) throw typeError('acyclic_term', root);
    pollAtStep(steps);
    const term = deref(stack.pop()!);
    if (typeof term !== 'object') node = node.child(term);
    else if (term instanceof Compound) {
      node = node.child(term.functor);
      for (let i = term.arity - 1; i >= 0; i--) stack.push(term.at(i));
    } else if (term instanceof Cons) {
      node = node.child(CONS);
      stack.push(term.tail, term.head);
    } else if (term instanceof Var) {
      node = passVariable(node, term, root, variables);
    } else if (term instanceof Str) node = node.child(Str).child(term.text);
    else if (term instanceof Float || term instanceof Rational)
      node = node.child(Float).child(numberText(term));
    else node = node.child(term);
  }
  return node;
}
