/** The arguments and flags of the commands that run many seeds or drops, and report on them. */
import { Command } from 'commander';
import { bundledList, STUDIES } from '../../core/package.js';
import { QUEUE_VARIABLE } from '../options/queue.js';
import { collect } from '../options/values.js';
import type { PresentationOptions } from '../../report/presentation.js';
import { addFigureOptions } from '../options/display.js';
import { addProgramOptions, type SchemeListOptions } from '../options/scenario.js';

/** What `study` and `report` write besides the few figures and tables of every report. */
export interface ExtentOptions {
  readonly all?: boolean;
  readonly figure?: readonly string[];
}

function addReportOptions(command: Command): Command {
  return addFigureOptions(command)
    .option('--all', 'write every figure and table, and each figure as PNG and Vega-Lite too')
    .option('--figure <name>', 'draw this one of the figures of --all too; repeatable', collect);
}

export interface StudyOptions extends PresentationOptions, ExtentOptions, SchemeListOptions {
  readonly out?: string;
  readonly workers?: string;
  readonly baseline?: string;
  readonly shard?: string;
  readonly queue?: string | true;
  readonly set?: readonly string[];
  readonly replications?: string;
  readonly dryRun?: boolean;
}

export function studyCommand(): Command {
  const command = addReportOptions(new Command('study'))
    .description('run every combination and seed of a study, and write tables, figures and a report')
    .argument('<study>', `a YAML or JSON file, or a bundled study: ${bundledList(STUDIES)}`)
    .option('--out <dir>', 'where results go; runs that are already there are reused')
    .option('--workers <n>', 'threads on this machine (default: one for each core)')
    .option('--shard <i/n>', 'run only the Ith of N parts, from 1/N to N/N; the plain command merges them')
    .option(
      '--queue [url]',
      `give the runs to workers through this redis:// server, or the one in ${QUEUE_VARIABLE}`,
    )
    .option('--scheme <name|file>', 'add a scheme, such as a module of your own; repeatable', collect)
    .option('--set <key=value>', 'change a scenario key at every point; repeatable', collect)
    .option('--replications <n>', "seeds for each point, in place of the study's number")
    .option('--baseline <name>', "the scheme or case to compare the others with, in place of the study's")
    .option('--dry-run', 'check every point and print the number of runs');
  return addProgramOptions(command, { repeatable: true });
}

export interface ReportOptions extends PresentationOptions, ExtentOptions {
  readonly baseline?: string;
  readonly only?: readonly string[];
  readonly workers?: string;
}

export function reportCommand(): Command {
  return addReportOptions(new Command('report'))
    .description("remake a study's tables, figures and report from its folder, whichever release wrote it")
    .argument('<dir>', 'the --out folder of a study')
    .option('--baseline <name>', "the scheme or case to compare the others with, in place of the study's")
    .option('--only <name>', 'show only this scheme or case, and the baseline; repeatable', collect)
    .option('--workers <n>', 'threads that draw (default: one for each core)');
}

export interface WorkerOptions extends SchemeListOptions {
  readonly queue?: string | true;
  readonly workers?: string;
}

export function workerCommand(): Command {
  const command = new Command('worker')
    .description('do the runs that `pilotdrift study --queue` hands out, until interrupted')
    .option(
      '--queue [url]',
      `the redis:// server that the study uses (default: the one in ${QUEUE_VARIABLE})`,
    )
    .option('--workers <n>', 'runs at a time (default: one for each core)')
    .option('--scheme <file>', 'also take the runs of this module of your own; repeatable', collect);
  return addProgramOptions(command, { repeatable: true });
}

export interface PaperOptions extends PresentationOptions {
  readonly drops?: string;
  readonly set?: readonly string[];
  readonly out?: string;
  readonly json?: boolean;
}

export const USUAL_FOLDER = 'paper-figures';

const KEYS = `
Keys for --set:
  seed  network.cells  network.radius_m  network.antennas  network.pilots
  users.per_cell  users.min_distance_m  radio.path_loss.exponent
  radio.shadowing.sigma_db  radio.edge_snr_db  radio.direction
  radio.processing  radio.sinr
and the lists along the figures' axes, such as 'sweep.antennas=[32, 64, 128]':
  sweep.antennas  sweep.users_per_cell  sweep.edge_snr_db`;

export function paperCommand(): Command {
  return addFigureOptions(new Command('paper'))
    .description("repeat the GreedyLAP paper's experiment, and judge its claims")
    .option('--drops <n>', 'random placements of the users (default: 10000)')
    .option('--set <key=value>', 'change a parameter, such as network.antennas=64; repeatable', collect)
    .option('--out <dir>', `for the figures and their data (default: ${USUAL_FOLDER}; with --json, none)`)
    .option('--json', 'print JSON')
    .addHelpText('after', KEYS);
}
