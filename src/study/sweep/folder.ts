/**
 * A study's folder. study.json says which study it holds, and outline.json describes it. Each process appends its
 * finished runs to a journal of its own in runs/, one line of JSON a run, so shards need no lock and a kill can tear
 * only a journal's last line.
 */
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { z } from 'zod';
import { fileProblem, InputError } from '../../core/errors.js';
import { linkUnlessTaken, writeWhole, writing } from '../../core/output-file.js';
import { VERSION } from '../../core/package.js';
import { quoted } from '../../core/text.js';
import { isFirstFormatPage, recoveredOutline } from './first-format.js';
import { restoredOutline, storedOutline, type Outline } from './outline.js';
import { runKey, type Plan, type Run } from './plan.js';
import { resultSchema, type Result } from './result.js';

const FORMAT = 'pilotdrift-study';
const FORMAT_VERSION = 2;
const MANIFEST = 'study.json';
const OUTLINE = 'outline.json';
const JOURNALS = 'runs';
const OUTPUTS = [OUTLINE, 'runs.csv', 'summary.csv', 'report.html', 'figures', 'tables'];
const ELSEWHERE = 'Give another --out folder, or delete this one';

const stamp = { program: z.string(), study: z.string() };
const formatSchema = z.object({ format: z.literal(FORMAT), format_version: z.number() });
const manifestSchema = formatSchema.extend({ ...stamp, name: z.string() });
const lineSchema = resultSchema.extend({ ...stamp, point: z.int(), seed: z.int() });

/** What the runs in a folder must have in common. */
export interface Identity extends Pick<Plan, 'id' | 'name'> {
  readonly program?: string;
}

function parsedJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function textIn(file: string): string | undefined {
  try {
    return fs.existsSync(file) ? fs.readFileSync(file, 'utf8').replace(/^\ufeff/, '') : undefined;
  } catch (error) {
    throw new InputError(fileProblem(error), { file });
  }
}

function manifestIn(file: string): z.output<typeof manifestSchema> {
  const data = parsedJson(textIn(file) ?? '');
  const version = formatSchema.safeParse(data).data?.format_version ?? 0;
  if (version > FORMAT_VERSION)
    throw new InputError(`its format is version ${version}, which needs a newer pilotdrift`, { file });
  const manifest = manifestSchema.safeParse(data).data;
  if (manifest) return manifest;
  throw new InputError("this is not a study folder's own study.json. Give another folder", { file });
}

export class StudyFolder {
  /** The study that a folder holds, whichever release wrote it. Undefined if it holds none. */
  static at(path: string): StudyFolder | undefined {
    if (!fs.existsSync(join(path, MANIFEST))) return undefined;
    const { study: id, name, program } = manifestIn(join(path, MANIFEST));
    return new StudyFolder(path, { id, name, program });
  }

  private readonly stamp: { readonly program: string; readonly study: string };
  private readonly tag = randomBytes(6).toString('hex');

  constructor(
    readonly path: string,
    private readonly identity: Identity,
  ) {
    this.stamp = { program: identity.program ?? VERSION, study: identity.id };
  }

  /** The release that computes its runs. */
  get program(): string {
    return this.stamp.program;
  }

  /** A release may correct a result, and a mean over the runs of two would belong to neither. */
  refuseOtherRelease(): void {
    if (this.program === VERSION) return;
    throw new InputError(
      `it holds results of pilotdrift ${quoted(this.program)}, and this is ${VERSION}. Releases compute some results ` +
        'differently, so their runs are never mixed. `pilotdrift report` remakes its tables and figures; for more ' +
        'runs, give another --out folder',
      { file: this.path },
    );
  }

  outline(results: ReadonlyMap<string, Result>): Outline {
    const {
      path,
      program,
      identity: { id, name },
    } = this;
    const [text, page, runsCsv] = [OUTLINE, 'report.html', 'runs.csv'].map((each) =>
      textIn(join(path, each)),
    );
    // The first release may have added runs since an outline was recovered; if so, it wrote its own page again.
    if (
      manifestIn(join(path, MANIFEST)).format_version === 1 &&
      (text === undefined || isFirstFormatPage(page))
    )
      return recoveredOutline({ id, name, program }, results, { path, runsCsv, page });
    const outline = restoredOutline(parsedJson(text ?? ''), { id, program });
    if (outline) return outline;
    throw new InputError(
      `it is ${text === undefined ? 'missing' : 'damaged'}. \`pilotdrift study\` writes it again, and repeats no run`,
      { file: join(path, OUTLINE) },
    );
  }

  saveOutline(outline: Outline): void {
    writeWhole(join(this.path, OUTLINE), `${JSON.stringify(storedOutline(outline), null, 2)}\n`);
  }

  /** The runs that are saved, by `runKey`. Writes nothing, and refuses a folder that holds anything else's results. */
  async read(): Promise<Map<string, Result>> {
    try {
      this.checkManifest();
      const results = new Map<string, Result>();
      const journals = join(this.path, JOURNALS);
      const names = fs.existsSync(journals) ? fs.readdirSync(journals).sort() : [];
      for (const name of names.filter((each) => each.endsWith('.jsonl')))
        await this.readJournal(join(journals, name), results);
      return results;
    } catch (error) {
      throw error instanceof InputError ? error : new InputError(fileProblem(error), { file: this.path });
    }
  }

  private checkManifest(): void {
    const file = join(this.path, MANIFEST);
    if (fs.statSync(this.path, { throwIfNoEntry: false })?.isDirectory() === false)
      throw new InputError('this is a file, not a folder', { file: this.path });
    const inTheWay = OUTPUTS.find((name) => fs.existsSync(join(this.path, name)));
    if (!fs.existsSync(file)) {
      if (inTheWay === undefined) return;
      throw new InputError(`it holds ${inTheWay}, which a study would overwrite. Give another --out folder`, {
        file: this.path,
      });
    }
    const manifest = manifestIn(file);
    this.checkStamp(manifest, this.path, ` (${quoted(manifest.name)})`);
  }

  private checkStamp({ program, study }: StudyFolder['stamp'], file: string, name = ''): void {
    if (program !== this.stamp.program) {
      throw new InputError(
        `it holds results of pilotdrift ${quoted(program)}, and this is ${this.stamp.program}. ${ELSEWHERE}`,
        { file },
      );
    }
    if (study !== this.stamp.study) {
      throw new InputError(
        `it holds results of a different study${name}: a setting, a varied value, an input file, a scheme's ` +
          `code or a file that it imports is not the same. Only the number of replications may change. ${ELSEWHERE}` +
          (program === VERSION
            ? ''
            : `. It is from pilotdrift ${quoted(program)}; \`pilotdrift report\` still opens it`),
        { file },
      );
    }
  }

  private async readJournal(file: string, results: Map<string, Result>): Promise<void> {
    for await (const text of createInterface({ input: fs.createReadStream(file), crlfDelay: Infinity })) {
      // A torn or damaged line is a run that is done again.
      const line = lineSchema.safeParse(parsedJson(text)).data;
      if (!line) continue;
      this.checkStamp(line, file);
      results.set(runKey(line), { measures: line.measures, sinr_db: line.sinr_db });
    }
  }

  /** Makes the folder this study's own, and refuses it if another study got there first. */
  claim(outline: Outline): void {
    try {
      fs.mkdirSync(join(this.path, JOURNALS), { recursive: true });
    } catch (error) {
      throw new InputError(fileProblem(error), { file: this.path });
    }
    const manifest = {
      format: FORMAT,
      format_version: FORMAT_VERSION,
      ...this.stamp,
      name: this.identity.name,
    };
    writeWhole(join(this.path, MANIFEST), `${JSON.stringify(manifest, null, 2)}\n`, linkUnlessTaken);
    this.checkManifest();
    this.saveOutline(outline);
  }

  save({ point, seed }: Run, result: Result): void {
    const line = `${JSON.stringify({ ...this.stamp, point, seed, ...result })}\n`;
    const file = join(this.path, JOURNALS, `${this.tag}.jsonl`);
    writing(file, () => fs.appendFileSync(file, line));
  }
}
