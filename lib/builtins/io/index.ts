/** Streams, files and the operating system. */
import type { Builtin } from '../../engine/machine/builtin.ts';
import { bulkInput } from './bulk-input.ts';
import { characterInput } from './character-input.ts';
import { characterOutput } from './character-output.ts';
import { clock } from './clock.ts';
import { memory } from './memory.ts';
import { edinburgh } from './edinburgh.ts';
import { fileNames } from './file-names.ts';
import { files } from './files.ts';
import { opening } from './opening.ts';
import { positions } from './positions.ts';
import { properties } from './properties.ts';
import { protocol } from './protocol.ts';
import { redirection } from './redirection.ts';
import { signalHandlers } from './signals.ts';
import { system } from './system.ts';
import { temporaryFiles } from './temporary-files.ts';
import { terminal } from './terminal.ts';
import { wildcards } from './wildcards.ts';

export const ioTopics: readonly (readonly Builtin[])[] = [
  bulkInput,
  characterInput,
  characterOutput,
  clock,
  memory,
  edinburgh,
  fileNames,
  files,
  opening,
  positions,
  properties,
  protocol,
  redirection,
  system,
  temporaryFiles,
  terminal,
  wildcards,
  signalHandlers,
];
