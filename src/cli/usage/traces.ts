/** The arguments and flags of the commands that read a trace. */
import { Argument, Command, Option } from 'commander';
import { bundledList, TRACES } from '../../core/package.js';
import { addDisplayOptions, type DisplayOptions } from '../options/display.js';
import { collect, numberArgument, secondsFromZero } from '../options/values.js';
import { addProgramOptions, type SchemeOptions } from '../options/scenario.js';
import { TABLE_NAMES, type TableName } from '../../core/names.js';

export interface ReplayOptions extends DisplayOptions, SchemeOptions {
  readonly at?: number;
  readonly set?: readonly string[];
  readonly verify?: boolean;
}

function traceArgument(): Argument {
  return new Argument('<trace>', `a file from --record, or a bundled trace: ${bundledList(TRACES)}`);
}

export function replayCommand(): Command {
  const command = new Command('replay')
    .description('play a recorded run, check it, or ask what another scheme would have done')
    .addArgument(traceArgument())
    .option('--at <seconds>', 'open the dashboard at this time; headless, measure up to it', secondsFromZero)
    .option('--scheme <name|file>', 'simulate the same world under this scheme')
    .option('--set <key=value>', 'simulate it with this key under assignment changed; repeatable', collect)
    .addOption(
      new Option('--verify', 'simulate again, and name the first difference').conflicts(['compare', 'set']),
    );
  return addDisplayOptions(addProgramOptions(command));
}

export interface ExplainOptions extends SchemeOptions {
  readonly cell: number;
  readonly at?: number;
  readonly json?: boolean;
}

const cell = numberArgument("a cell's number", (value) => Number.isInteger(value) && value >= 0);

export function explainCommand(): Command {
  const command = new Command('explain')
    .description("show what a cell's scheme saw at its last re-run, what it picked, and whom that hurt")
    .addArgument(traceArgument())
    .requiredOption('--cell <number>', 'the cell', cell)
    .option(
      '--at <seconds>',
      'its last re-run at or before this time; by default, the end of the trace',
      secondsFromZero,
    )
    .option('--scheme <file>', 'your own scheme, if the trace was recorded with one')
    .option('--json', 'print it as JSON');
  return addProgramOptions(command);
}

export interface ExportOptions {
  readonly table: TableName;
  readonly out?: string;
  readonly force?: boolean;
}

export function exportCommand(): Command {
  return new Command('export')
    .description('write a table of a trace as CSV or Parquet')
    .addArgument(traceArgument())
    .addOption(new Option('--table <name>', 'what the rows are').choices(TABLE_NAMES).makeOptionMandatory())
    .option('--out <file>', 'write there, not to standard output; as Parquet if it ends in .parquet')
    .option('--force', 'overwrite that file if it exists');
}
