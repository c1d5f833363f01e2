import type { Compiler } from '../runtime.ts';

export const compiler: Compiler = { compilePredicate() {}, compileClause() {} };
