/** The arguments and flags of the commands that simulate one scenario. */
import { Command, Option } from 'commander';
import { addDisplayOptions, type DisplayOptions, addFigureOptions } from '../options/display.js';
import { addScenarioOptions, type ScenarioOptions } from '../options/scenario.js';
import { FOLLOWED_NAMES, type FollowedName } from '../../core/names.js';
import type { PresentationOptions } from '../../report/presentation.js';
import { numberArgument, positiveSeconds } from '../options/values.js';

export interface RunOptions extends ScenarioOptions, DisplayOptions {
  readonly record?: string;
  readonly force?: boolean;
}

export function runCommand(): Command {
  const command = addScenarioOptions(
    new Command('run').description('simulate a scenario, on the live dashboard or headless'),
  )
    .option('--record <file>', 'write a trace (MCAP) that `pilotdrift replay` plays')
    .option('--force', 'overwrite that file if it exists');
  return addDisplayOptions(command);
}

export interface HoldupFlags extends ScenarioOptions, PresentationOptions {
  readonly measure: FollowedName;
  readonly starts?: number;
  readonly window?: number;
  readonly out?: string;
  readonly json?: boolean;
}

const MOST_STARTS = 100_000;

const startCount = numberArgument(
  `a whole number from 2 to ${MOST_STARTS}`,
  (count) => Number.isInteger(count) && count >= 2 && count <= MOST_STARTS,
);

export function holdupCommand(): Command {
  return addScenarioOptions(
    addFigureOptions(new Command('holdup')).description(
      'measure how long an assignment holds up, and what causes its churn',
    ),
  )
    .addOption(
      new Option('--measure <name>', 'what the curve follows').choices(FOLLOWED_NAMES).default('cell-se'),
    )
    .option(
      '--starts <n>',
      'assignments to follow; more narrow the band (default: 240 for 19 cells)',
      startCount,
    )
    .option('--window <seconds>', 'how long to follow each (default: to suit the speed)', positiveSeconds)
    .option('--out <folder>', 'also write figures, CSV and JSON there')
    .option('--json', 'print the results as JSON')
    .addOption(new Option('--headless').hideHelp())
    .addHelpText('after', '\nWith --set assignment.switch_outage_ms=MS it also recommends a re-run period.');
}

export interface EpisodesOptions extends ScenarioOptions {
  readonly cell?: string;
}

export function episodesCommand(): Command {
  return addScenarioOptions(
    new Command('episodes').description(
      'run a scenario again and again for the program on standard input and output, such as a learner',
    ),
  ).option('--cell <index>', 'it decides for this cell only, and the others run the scheme');
}
