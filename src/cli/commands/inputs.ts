/** The commands `movement` and `scenarios`, which show an input and simulate nothing. */
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { bundledFile, bundledNames, SCENARIOS } from '../../core/package.js';
import { inputOverrides } from '../options/input.js';
import { printJson, printLines, printNotes, tableLines } from '../terminal/output.js';
import type { MovementOptions } from '../usage/inputs.js';

export async function movement(file: string, options: MovementOptions): Promise<void> {
  const { readMovementFile } = await import('../../input/movement-file.js');
  const { describe, descriptionText } = await import('../../input/describe.js');
  const settings = inputOverrides(options).map(({ key, value }) => [key.replace('movement.', ''), value]);
  const read = await readMovementFile(file, { ...Object.fromEntries(settings), file });
  const about = describe(read, options.at);
  if (options.json) printJson(about);
  else process.stdout.write(descriptionText(about, options.at));
  printNotes(about.warnings.map((warning) => `warning: ${warning}`));
}

/** The path of its movement file is given in full, so that a copy works from any folder. */
function scenarioText(name: string): string {
  const file = bundledFile(SCENARIOS, name);
  return readFileSync(file, 'utf8').replace(/(?<=^ {2}file: )\S+/m, (path) =>
    JSON.stringify(join(dirname(file), path)),
  );
}

export function scenarios(name?: string): void {
  if (name !== undefined) return void process.stdout.write(scenarioText(name));
  const titleOf = (each: string): string => scenarioText(each).split('\n')[0].replace('# ', '');
  printLines(
    tableLines(
      bundledNames(SCENARIOS).map((each) => [each, titleOf(each)]),
      'l',
    ),
  );
}
