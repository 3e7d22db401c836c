/** The flags that say how results are shown: on the dashboard, as text, or in figures. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { InputError } from '../../core/errors.js';
import { STYLE_NAMES } from '../../core/names.js';
import { standardOutput } from '../../core/output.js';
import { collect } from './values.js';

export interface DisplayOptions {
  readonly headless?: boolean;
  readonly json?: boolean;
  readonly speed: number;
  readonly paused?: boolean;
  readonly ascii?: boolean;
  readonly compare?: string;
}

function speed(typed: string): number {
  const value = typed.toLowerCase() === 'max' ? Infinity : Number(typed);
  if (!(value >= 0.1)) throw new InvalidArgumentError('Expected a number from 0.1 up, or max.');
  return value;
}

export function addDisplayOptions(command: Command): Command {
  const dashboard = [
    new Option('--speed <times>', 'simulated seconds per second, or max').argParser(speed).default(1),
    new Option('--paused', 'wait at the start'),
    new Option('--compare <name|file>', 'run a built-in scheme, or your own, beside this one'),
    new Option('--ascii', 'draw with ASCII characters only'),
  ];
  command
    .option('--headless', 'no dashboard: go at full speed and print the measures')
    .option('--json', 'print the measures as JSON; implies --headless');
  for (const option of dashboard) command.addOption(option.helpGroup('Dashboard:'));
  return command;
}

export function wantsDashboard({ headless, json, compare }: DisplayOptions): boolean {
  const wanted = !headless && !json && standardOutput().isTTY && process.env.TERM !== 'dumb';
  if (wanted || compare === undefined) return wanted;
  throw new InputError('needs the dashboard, and so a terminal. A study compares schemes without one', {
    file: '--compare',
  });
}

export function addFigureOptions(command: Command): Command {
  return command
    .addOption(
      new Option('--style <name>', 'of the figures; ieee fits a column of a paper (default: screen)').choices(
        STYLE_NAMES,
      ),
    )
    .option('--label <name=text>', 'what figures and tables call a scheme; repeatable', collect);
}
