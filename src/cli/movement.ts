import { Command, InvalidArgumentError } from 'commander';
import { inputOverrides, readingFlags } from './input-options.js';

function seconds(typed: string): number {
  const value = typed.trim() === '' ? NaN : Number(typed);
  if (!Number.isFinite(value)) throw new InvalidArgumentError('Expected a number of seconds.');
  return value;
}

async function describeFile(file: string, options: { at?: number; json?: boolean }): Promise<void> {
  const { readMovementFile } = await import('../input/movement-file.js');
  const { describe, descriptionText } = await import('../input/describe.js');
  const settings = inputOverrides(options).map(({ key, value }) => [key.replace('movement.', ''), value]);
  const read = await readMovementFile(file, { ...Object.fromEntries(settings), file });
  const about = describe(read, options.at);
  process.stdout.write(
    options.json ? `${JSON.stringify(about, null, 2)}\n` : descriptionText(about, options.at),
  );
  for (const warning of about.warnings) process.stderr.write(`warning: ${warning}\n`);
}

export function movementCommand(): Command {
  const command = new Command('movement')
    .description('say what a movement file holds, as it was understood')
    .argument('<file>', 'SUMO FCD, ns-2, BonnMotion, GPX or CSV, plain or gzipped')
    .option('--at <seconds>', "list everyone's position at this time on the file's clock", seconds)
    .option('--json', 'print JSON')
    .action(describeFile);
  for (const [, option] of readingFlags()) command.addOption(option);
  return command;
}
