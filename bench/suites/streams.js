// Writing and reading a text file.
import { compareAll, scratchFolder } from '../measure.js';
import workloads from '../workloads/streams.js';

export default function () {
  return compareAll('Streams, 14 MB', workloads(scratchFolder(), 1));
}
