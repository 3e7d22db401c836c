/** The arguments and flags of the commands that look at an input: a gain matrix, a movement file or a scenario. */
import { Command } from 'commander';
import { addReadingOptions } from '../options/input.js';
import { addProgramOptions, type SchemeOptions } from '../options/scenario.js';
import { collect, numberArgument } from '../options/values.js';

export interface SolveOptions extends SchemeOptions {
  readonly cell?: string;
  readonly set?: readonly string[];
  readonly seed: string;
  readonly exact?: boolean;
  readonly extrapolate?: boolean;
  readonly draws?: number;
  readonly json?: boolean;
}

export function solveCommand(): Command {
  const command = new Command('solve')
    .description('apply a scheme and the SINR formulas to your own gain matrix')
    .argument('<snapshot>', 'a JSON or YAML file of gains, cells, pilots and powers')
    .option('--scheme <name|file>', 'a built-in scheme, such as spa or steady, or a file of your own')
    .option('--cell <i>', 'the cell that runs the scheme, from 0')
    .option('--set <key=value>', 'a parameter of the scheme', collect)
    .option('--seed <n>', 'for --draws, and a scheme that draws at random', '1')
    .option('--extrapolate', "show the fast model's values even where it is known to be wrong")
    .option('--exact', 'use full covariance matrices instead of the fast model')
    .option(
      '--draws <n>',
      'with --exact, also find the SE of each combiner over this many blocks',
      numberArgument('a whole number from 1 to 10000000', (n) => Number.isInteger(n) && n >= 1 && n <= 1e7),
    )
    .option('--json', 'print JSON');
  return addProgramOptions(command);
}

export interface MovementOptions {
  readonly at?: number;
  readonly json?: boolean;
}

export function movementCommand(): Command {
  const command = new Command('movement')
    .description('say what a movement file holds, as it was understood')
    .argument('<file>', 'SUMO FCD, ns-2, ns-3, BonnMotion, GPX, KML, NMEA, CSV, Excel or Parquet')
    .option(
      '--at <seconds>',
      "list everyone's position at this time on the file's clock",
      numberArgument('a number of seconds'),
    )
    .option('--json', 'print JSON');
  return addReadingOptions(command);
}

export function scenariosCommand(): Command {
  return new Command('scenarios')
    .description('list the bundled scenarios, or print one as a starting point')
    .argument('[name]');
}
