// The data libraries, on generated records.
import { compareAll, scratchFolder } from '../measure.js';
import workloads from '../workloads/data.js';

export default function () {
  return compareAll('Data formats, 40,000 records', workloads(scratchFolder(), 1));
}
