// Reading, searching and writing markup.
import { compareAll, scratchFolder } from '../measure.js';
import workloads from '../workloads/markup.js';

export default function () {
  return compareAll('Markup, 10 MB', workloads(scratchFolder(), 1));
}
