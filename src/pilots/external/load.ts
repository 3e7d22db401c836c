/** A user's scheme that runs in a process of its own. */
import { realpathSync, statSync } from 'node:fs';
import { basename, isAbsolute } from 'node:path';
import { InputError } from '../../core/errors.js';
import { printable } from '../../core/text.js';
import { SCHEMES } from '../../schemes/built-in.js';
import type { NamedScheme } from '../../schemes/scheme.js';
import { ProgramError } from '../thrown.js';
import { realFile, warnOnStderr } from '../user-scheme.js';
import { Conversation, greet, schemeOf } from './conversation.js';
import { Program, type Launch } from './program.js';
import { pythonLaunch } from './python.js';

const LEAST_LINE = 80;

function isFile(path: unknown): path is string {
  try {
    return typeof path === 'string' && statSync(path).isFile();
  } catch {
    return false;
  }
}

interface Known {
  /** As the command line gave it. */
  readonly given: string;
  readonly name: string;
  /** The scheme's source files, unless the program lists them itself. */
  readonly files: readonly string[];
}

async function start(launch: Launch, known: Known, timeoutS: number): Promise<NamedScheme> {
  const program = new Program(launch, timeoutS);
  try {
    const hello = await program.timed(greet(program));
    const { longestLine = Infinity } = hello;
    if (typeof longestLine !== 'number' || longestLine < LEAST_LINE)
      throw new ProgramError(`must give a "longestLine" of at least ${LEAST_LINE}, or none`);
    program.longestLine = Math.floor(longestLine);
    const conversation = new Conversation(program);
    const wanted =
      typeof hello.name === 'string' && hello.name ? basename(printable(hello.name)) : known.name;
    const name = SCHEMES.some((builtIn) => builtIn.name === wanted.toLowerCase()) ? `own-${wanted}` : wanted;
    const sources = hello.sources === undefined ? known.files : [hello.sources].flat();
    if (!sources.every(isFile)) throw new ProgramError('must list in "sources" only files that exist');
    return {
      ...schemeOf(hello, name, (...question) => program.timed(conversation.put(...question)), warnOnStderr),
      sources: sources.map((file) => realpathSync(file)),
      close: () => program.close(),
    };
  } catch (error) {
    await program.close();
    if (!(error instanceof ProgramError)) throw error;
    throw new InputError(error.message + error.details, { file: known.given });
  }
}

export function loadPython(file: string, timeoutS: number): Promise<NamedScheme> {
  const real = realFile(file);
  return start(pythonLaunch(real), { given: file, name: basename(file), files: [real] }, timeoutS);
}

/** The files in a word of a command. MATLAB's are inside a statement, as in "mine; exit" or "run('mine.m')". */
function filesIn(word: string): string[] {
  const names = word.split(/[\s;,()']+/).map((name) => (name.endsWith('.m') ? name : `${name}.m`));
  return isFile(word) ? [word] : names.filter(isFile);
}

/** Loads the scheme of --scheme-command. It is named after the last file in the command, or else after the program. */
export function loadCommand(command: string, timeoutS: number): Promise<NamedScheme> {
  // What follows a redirection is output.
  const typed = command.split('>')[0].match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? [];
  const [program, ...words] = typed.map((word) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
  if (program === undefined) throw new InputError('needs a command', { file: '--scheme-command' });
  // An installed interpreter is no part of the scheme.
  const named = words.flatMap(filesIn);
  const files = isFile(program) && !(isAbsolute(program) && named.length > 0) ? [program, ...named] : named;
  return start({ command }, { given: command, name: basename(files.at(-1) ?? program), files }, timeoutS);
}
