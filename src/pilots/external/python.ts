import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { InputError } from '../../core/errors.js';
import { packagePath } from '../../core/package.js';
import type { Launch } from './program.js';

/** Windows ignores the letter case of names, and has `Path`. But a worker thread's copy of the environment does not. */
function variable(name: string): string | undefined {
  const { env, platform } = process;
  const spelt = platform === 'win32' ? Object.keys(env).find((key) => key.toUpperCase() === name) : undefined;
  return env[spelt ?? name];
}

/** The Python of the active environment. conda and its like put theirs first on the path. */
function interpreter(file: string): string {
  const [PILOTDRIFT_PYTHON, VIRTUAL_ENV, PATH = ''] = ['PILOTDRIFT_PYTHON', 'VIRTUAL_ENV', 'PATH'].map(
    variable,
  );
  if (PILOTDRIFT_PYTHON) return PILOTDRIFT_PYTHON;
  const windows = process.platform === 'win32';
  const active = VIRTUAL_ENV ? [join(VIRTUAL_ENV, windows ? 'Scripts' : 'bin')] : [];
  const folders = [...active, ...PATH.split(delimiter).filter(Boolean)];
  const names = windows ? ['python.exe'] : ['python3', 'python'];
  const found = folders
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find((path) => existsSync(path));
  if (found) return found;
  throw new InputError(
    'needs Python, but none is on the path. Activate an environment, or set PILOTDRIFT_PYTHON',
    {
      file,
    },
  );
}

export function pythonLaunch(file: string): Launch {
  return {
    command: interpreter(file),
    args: [packagePath('src/python/serve_scheme.py'), file],
    // A study already runs on every core, and the order of a set must not change between runs.
    env: { OMP_NUM_THREADS: '1', PYTHONHASHSEED: '0', ...process.env },
  };
}
