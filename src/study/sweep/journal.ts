/**
 * The runs of a study's folder. Each process appends to a journal of its own, one line of JSON a run, so shards need
 * no lock and a kill can tear only a journal's last line. No line is ever changed or removed: a later line says which
 * runs no longer count.
 */
import { createReadStream, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { z } from 'zod';
import { resultSchema, type Result } from './result.js';

const runSchema = resultSchema.extend({
  program: z.string(),
  /** Formats 1 and 2 have the digest of the whole study, and give a point by its index. */
  study: z.string().optional(),
  point: z.union([z.string(), z.int().transform(String)]),
  seed: z.int(),
  model: z.string().default(''),
  scheme: z.string().default(''),
});

/** The runs of this scheme in these journals would no longer come out the same. */
const supersededSchema = z.object({ superseded: z.string(), journals: z.array(z.string()) });

export type JournalLine = z.input<typeof runSchema> | z.input<typeof supersededSchema>;

export interface StoredRun {
  /** The id of its point. */
  readonly point: string;
  readonly seed: number;
  readonly scheme: string;
  /** The digest of the simulator's source code when it ran. */
  readonly model: string;
  /** The name of the file that holds it. */
  readonly journal: string;
  readonly result: Result;
}

export function parsedJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** The runs that count: those with the folder's stamp that are not superseded, each journal's in the order of writing. */
export async function readJournals(
  folder: string,
  stamp: { readonly program: string; readonly study?: string },
): Promise<StoredRun[]> {
  const runs: StoredRun[] = [];
  const superseded = new Set<string>();
  const names = existsSync(folder) ? readdirSync(folder).sort() : [];
  for (const journal of names.filter((name) => name.endsWith('.jsonl'))) {
    const input = createReadStream(join(folder, journal));
    for await (const text of createInterface({ input, crlfDelay: Infinity })) {
      // A torn or damaged line matches neither schema, so its run is done again.
      const data = parsedJson(text);
      const run = runSchema.safeParse(data).data;
      if (!run) {
        const mark = supersededSchema.safeParse(data).data;
        for (const name of mark?.journals ?? []) superseded.add(`${name}/${mark?.superseded}`);
      } else if (run.program === stamp.program && run.study === stamp.study) {
        const { program: _program, study: _study, point, seed, scheme, model, ...result } = run;
        runs.push({ point, seed, scheme, model, journal, result });
      }
    }
  }
  return runs.filter(({ journal, scheme }) => !superseded.has(`${journal}/${scheme}`));
}
