/** Advisory locks on files. Node has none, so a lock is an empty file that names its process. */
import { fs } from './modules.ts';
import { permissionError } from '../../terms/errors.ts';
import { describeFailure, failureCode } from '../failures.ts';

let claims = 0;

function isRunning(id: number): boolean {
  try {
    return process.kill(id, 0);
  } catch (error) {
    return failureCode(error) !== 'ESRCH';
  }
}

/** Each claimant writes its own file before it looks for others, so two can never both win. */
export function lockFile(path: string, isShared: boolean): (() => void) | undefined {
  const os = process.getBuiltinModule('node:os');
  const folder = `${os.tmpdir()}/hornbeam-locks-${process.getuid?.() ?? 0}`;
  const key = process.getBuiltinModule('node:crypto').hash('sha256', path);
  const own = `${folder}/${key}.${process.pid}.${isShared ? 'read' : 'write'}.${++claims}`;
  try {
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.rmSync(own, { force: true });
    fs.writeFileSync(own, '', { flag: 'wx' });
  } catch (error) {
    const reason = `no lock can be made in ${folder}: ${describeFailure(error)}`;
    throw permissionError('lock', 'source_sink', path, reason);
  }
  const release = (): void => fs.rmSync(own, { force: true });
  const isTaken = fs.readdirSync(folder).some((name) => {
    const [file, id, kind] = name.split('.');
    if (file !== key || Number(id) === process.pid) return false;
    if (isRunning(Number(id))) return !isShared || kind === 'write';
    fs.rmSync(`${folder}/${name}`, { force: true });
    return false;
  });
  if (!isTaken) return release;
  release();
  return undefined;
}
