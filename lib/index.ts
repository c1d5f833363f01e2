export { Prolog } from './api/prolog.ts';
