// Reading Turtle, loading the triple store and querying it.
import { compareAll, scratchFolder } from '../measure.js';
import workloads from '../workloads/rdf.js';

export default function () {
  return compareAll('RDF, 500,000 triples', workloads(scratchFolder(), 1));
}
