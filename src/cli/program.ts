/** Joins each command's flags to its action. An action is loaded only to run it, so that `help` is quick. */
import { Command } from 'commander';
import { bundledList, SCENARIOS, STUDIES, TRACES, VERSION } from '../core/package.js';
import { helpSection } from './options/values.js';
import { movementCommand, scenariosCommand, solveCommand } from './usage/inputs.js';
import { episodesCommand, holdupCommand, runCommand } from './usage/runs.js';
import { paperCommand, reportCommand, studyCommand, workerCommand } from './usage/studies.js';
import { explainCommand, exportCommand, replayCommand } from './usage/traces.js';

type Action = (...argumentsAndOptions: never[]) => void | Promise<void>;

const COMMANDS: readonly (readonly [declare: () => Command, load: () => Promise<Action>])[] = [
  [runCommand, async () => (await import('./commands/run.js')).run],
  [replayCommand, async () => (await import('./commands/replay.js')).replay],
  [explainCommand, async () => (await import('./commands/explain.js')).explain],
  [exportCommand, async () => (await import('./commands/export.js')).exportTable],
  [holdupCommand, async () => (await import('./commands/holdup.js')).holdup],
  [studyCommand, async () => (await import('./commands/study.js')).study],
  [reportCommand, async () => (await import('./commands/report.js')).report],
  [workerCommand, async () => (await import('./commands/worker.js')).work],
  [episodesCommand, async () => (await import('./commands/episodes.js')).episodes],
  [paperCommand, async () => (await import('./commands/paper.js')).paper],
  [solveCommand, async () => (await import('./commands/solve.js')).solve],
  [movementCommand, async () => (await import('./commands/inputs.js')).movement],
  [scenariosCommand, async () => (await import('./commands/inputs.js')).scenarios],
];

function closingHelp(): string {
  const bundled = helpSection('Bundled with pilotdrift:', [
    ['scenarios', bundledList(SCENARIOS)],
    ['studies', bundledList(STUDIES)],
    ['traces', bundledList(TRACES)],
  ]);
  return `${bundled}\nWith no command it runs a scenario; \`pilotdrift help run\` lists its options.`;
}

/** `safeText` prepares a message for the terminal, since it may quote the command line. */
export function program(safeText: (message: string) => string): Command {
  const root = new Command('pilotdrift')
    .description('Simulates pilot assignment in a massive-MIMO network whose users move.')
    .version(VERSION)
    .addHelpText('after', closingHelp);
  for (const [declare, load] of COMMANDS) {
    const command = declare().action(async (...given) => (await load())(...(given as never[])));
    root.addCommand(command, { isDefault: declare === runCommand });
  }
  for (const command of [root, ...root.commands]) {
    command.exitOverride().configureOutput({ outputError: (text, write) => write(safeText(text)) });
  }
  return root;
}
