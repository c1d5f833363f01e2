import { createProlog } from './prolog.js';

/**
 * An instance in which `pause` waits for the test.
 * `reach(start)` starts a query that gets there, and gives the function that lets it finish.
 */
export function pausable(options) {
  const prolog = createProlog(options);
  let arrive;
  prolog.define('pause', () => new Promise((resume) => arrive(() => resume(true))));
  async function reach(start) {
    const arrival = new Promise((resolve) => (arrive = resolve));
    const outcome = start();
    const resume = await arrival;
    return () => (resume(), outcome);
  }
  return { prolog, reach };
}
