import { Command } from 'commander';
import { addScenarioOptions, type ScenarioOptions } from './scenario-options.js';

export interface RunOptions extends ScenarioOptions {
  readonly headless?: boolean;
  readonly json?: boolean;
}

export function runCommand(): Command {
  return addScenarioOptions(
    new Command('run').description('simulate a scenario, on the live dashboard or headless'),
  )
    .option('--headless', 'no dashboard: run at full speed and print the measures')
    .option('--json', 'print the measures as JSON; implies --headless')
    .action(async (scenario: string, options: RunOptions) =>
      (await import('./run-action.js')).run(scenario, options),
    );
}
