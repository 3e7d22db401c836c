import { type Command, Option } from 'commander';
import { looksLikeCode } from '../../core/names.js';
import { bundledList, SCENARIOS } from '../../core/package.js';
import type { SchemeSource } from '../../pilots/custom.js';
import { addInputOptions } from './input.js';
import { collect, numberArgument } from './values.js';

export interface ScenarioOptions extends SchemeOptions {
  readonly set?: readonly string[];
  readonly seed?: string;
  readonly duration?: string;
}

/** The scenario argument, and the options that change it. */
export function addScenarioOptions(command: Command): Command {
  command
    .argument('[scenario]', `a YAML or JSON file, or a bundled scenario: ${bundledList(SCENARIOS)}`, 'city')
    .option('--set <key=value>', 'change any scenario key, such as network.cells=7; repeatable', collect)
    .option('--scheme <name|file>', 'a built-in scheme, such as spa or steady, or a file of your own')
    .option('--seed <n>', 'fixes every random choice')
    .option('--duration <seconds>', 'simulated time');
  return addInputOptions(addProgramOptions(command));
}

export interface SchemeOptions {
  readonly scheme?: string;
  readonly schemeCommand?: string;
  readonly schemeTimeout?: number;
}

/** The same options, in a command that takes any number of schemes. */
export interface SchemeListOptions {
  readonly scheme?: readonly string[];
  readonly schemeCommand?: readonly string[];
  readonly schemeTimeout?: number;
}

export const USUAL_TIMEOUT_S = 60;
const LONGEST_TIMEOUT_S = 1e7;

const timeout = numberArgument(
  `seconds, more than 0 and at most ${LONGEST_TIMEOUT_S}`,
  (seconds) => seconds > 0 && seconds <= LONGEST_TIMEOUT_S,
);

/** The flags for a scheme in another program. If they are repeatable, they may also stand beside --scheme. */
export function addProgramOptions(command: Command, { repeatable = false } = {}): Command {
  const program = new Option(
    '--scheme-command <command>',
    'a scheme in any language, such as "octave -q mine.m"',
  );
  return command
    .addOption(repeatable ? program.argParser(collect) : program.conflicts('scheme'))
    .option(
      '--scheme-timeout <seconds>',
      `how long that, or a .py file, may take to start or to decide (default: ${USUAL_TIMEOUT_S})`,
      timeout,
    );
}

/** The schemes that a command line names: the built-in ones by name, and the user's own by source. */
export function schemesIn(options: SchemeListOptions): (string | SchemeSource)[] {
  const { scheme = [], schemeCommand = [], schemeTimeout: timeoutS = USUAL_TIMEOUT_S } = options;
  return [
    ...scheme.map((file) => (looksLikeCode(file) ? { file, timeoutS } : file)),
    ...schemeCommand.map((command) => ({ command, timeoutS })),
  ];
}
