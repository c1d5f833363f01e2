// Reading the jobs.json of a folder of outside programs. README.md describes the format.
import { existsSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import Ajv from 'ajv';
import { refuse } from './measure.js';

const words = { type: 'array', items: { type: 'string' }, default: [] };
const SCHEMA = {
  type: 'object',
  additionalProperties: {
    type: 'object',
    required: ['arguments'],
    additionalProperties: false,
    properties: {
      directory: { type: 'string', default: '.' },
      arguments: { type: 'array', items: { type: 'string' } },
      hornbeamArguments: words,
      environment: { type: 'object', additionalProperties: { type: 'string' }, default: {} },
      ignore: words,
      timeout: { type: 'integer', minimum: 1, default: 120 },
    },
  },
};

/** The name of an unbound variable differs from one Prolog to another. */
const VARIABLE = String.raw`\b_G?\d+\b`;

function prepare(folder, name, job) {
  const cwd = resolve(folder, job.directory);
  if (!existsSync(cwd)) throw new Error(`the directory of ${name}, ${cwd}, does not exist`);
  const variables = Object.entries(job.environment);
  const env = Object.fromEntries(
    variables.map(([key, text]) => [key, text.split('$PWD').join(cwd)]),
  );
  const ignore = [VARIABLE, ...job.ignore].map((pattern) => new RegExp(pattern, 'gm'));
  return { ...job, name, cwd, env, ignore };
}

/** The jobs, with the defaults filled in, each with its `name`, `cwd` and `env`. */
export function readJobs(folder) {
  const file = join(folder, 'jobs.json');
  try {
    const jobs = JSON.parse(readFileSync(file, 'utf8'));
    const isValid = new Ajv({ useDefaults: true }).compile(SCHEMA);
    if (!isValid(jobs)) {
      const [{ instancePath, message, params }] = isValid.errors;
      throw new Error([instancePath, message, params.additionalProperty].join(' ').trim());
    }
    return Object.entries(jobs).map(([name, job]) => prepare(folder, name, job));
  } catch (error) {
    return refuse(`${file}: ${error.message}`);
  }
}
