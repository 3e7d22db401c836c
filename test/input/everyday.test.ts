/** Small made-up files, each with one kind of trouble that people's files have. `expected.json` has the answers. */
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { expect, test, vi } from 'vitest';
import { solve } from '../../src/cli/commands/solve.js';
import { addInputOptions, inputOverrides } from '../../src/cli/options/input.js';
import { InputError } from '../../src/core/errors.js';
import { packagePath } from '../../src/core/package.js';
import { describe } from '../../src/input/describe.js';
import { importInputs } from '../../src/input/import.js';
import { readMovementFile } from '../../src/input/movement-file.js';
import { documentOf } from '../../src/scenario/document.js';
import { resolveScenario } from '../../src/scenario/load.js';

const CASES = ['everyday', 'everyday-2'].flatMap((name) => {
  const folder = packagePath(`test/fixtures/input/${name}`);
  const cases = Object.entries<any>(JSON.parse(readFileSync(`${folder}/expected.json`, 'utf8')));
  return cases.map(([title, details]) => [title, { ...details, folder }] as const);
});

/** Goes from the flags through the scenario's keys, as a run does. */
function settingsOf(args: string[]) {
  const options = addInputOptions(new Command())
    .option('--at <s>')
    .option('--duration <s>')
    .parse(args, { from: 'user' })
    .opts();
  return { ...resolveScenario(documentOf({}), inputOverrides(options)), at: Number(options.at ?? 0) };
}

const COMMANDS = {
  async movement([file, ...flags]: string[]) {
    const { movement, at } = settingsOf(['--movement', file, ...flags]);
    const about = describe(await readMovementFile(file, movement), at);
    return {
      ...about.extent,
      movers: about.movers,
      duration_s: about.last_time_s - about.first_time_s,
      median_speed_mps: about.speed_mps.median,
      present: about.positions!.length,
    };
  },
  async run(flags: string[]) {
    const { xM, yM } = (await importInputs(settingsOf(flags))).sites!;
    return { cells: xM.length, first_two_sites_m: Math.hypot(xM[1] - xM[0], yM[1] - yM[0]) };
  },
  async solve([file]: string[]) {
    const write = vi.spyOn(process.stdout, 'write').mockReturnValue(true);
    try {
      await solve(file, { seed: '1', json: true });
      return { asymptotic_db: JSON.parse(write.mock.calls[0][0] as string).sinr_db.asymptotic };
    } finally {
      write.mockRestore();
    }
  },
};

test.for(CASES)('%s', async ([title, { folder, args, says, expect: wanted }]) => {
  const [name] = title.split(' ');
  const [command, ...rest] = args.map((arg) => (arg === name ? `${folder}/${name}` : arg));
  const found = await COMMANDS[command](rest).catch((error) => error);
  if (says) {
    expect(found).toBeInstanceOf(InputError);
    expect(found.message.replaceAll(`${folder}/${name}`, '')).toContain(says);
    return;
  }
  if (found instanceof Error) throw found;
  for (const [key, value] of Object.entries<any>(wanted)) {
    if (key === 'lon' || key === 'lat') expect(found[key]).toEqual(value);
    else
      [value]
        .flat()
        .forEach((one, i) => expect(Math.abs([found[key]].flat()[i] / one - 1), key).toBeLessThan(0.01));
  }
});
