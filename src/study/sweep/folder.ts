/**
 * A study's folder is a store of runs. study.json says which release computed them, runs/ holds them, and outline.json
 * describes the study that was last run there.
 */
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { fileProblem, InputError } from '../../core/errors.js';
import { writeWhole, writing } from '../../core/output-file.js';
import { VERSION } from '../../core/package.js';
import { isFirstFormatPage, recoveredOutline } from './first-format.js';
import { parsedJson, readJournals, type JournalLine, type StoredRun } from './journal.js';
import { restoredOutline, storedOutline, type Outline } from './outline.js';
import { digestOf } from './scheme-module.js';

const FORMAT = 'pilotdrift-study';
const FORMAT_VERSION = 3;
const MANIFEST = 'study.json';
const OUTLINE = 'outline.json';
const JOURNALS = 'runs';
const SUPERSEDED = 'superseded';
const OUTPUTS = [OUTLINE, 'runs.csv', 'summary.csv', 'report.html', 'figures', 'tables'];

const formatSchema = z.object({ format: z.literal(FORMAT), format_version: z.number() });
/** Only formats 1 and 2 have `study`, the digest that their runs carry too. */
const manifestSchema = formatSchema.extend({
  program: z.string(),
  name: z.string(),
  study: z.string().optional(),
});

type Manifest = z.output<typeof manifestSchema>;

export interface FolderContents {
  /** The release that computed the runs. */
  readonly program: string;
  /** Whether that is this release, so that a study may reuse them. */
  readonly isCurrent: boolean;
  readonly runs: readonly StoredRun[];
  /** The study that was last run there, or why it is not known. */
  readonly outline: Outline | InputError;
  /** Whether the outline has to be recovered from the files of a report, as in format 1. */
  readonly isRecovered: boolean;
}

function textIn(file: string): string | undefined {
  try {
    return fs.existsSync(file) ? fs.readFileSync(file, 'utf8').replace(/^\ufeff/, '') : undefined;
  } catch (error) {
    throw new InputError(fileProblem(error), { file });
  }
}

function manifestIn(file: string): Manifest {
  const data = parsedJson(textIn(file) ?? '');
  const version = formatSchema.safeParse(data).data?.format_version ?? 0;
  if (version > FORMAT_VERSION)
    throw new InputError(`its format is version ${version}, which needs a newer pilotdrift`, { file });
  const manifest = manifestSchema.safeParse(data).data;
  if (manifest) return manifest;
  throw new InputError("this is not a study folder's own study.json. Give another folder", { file });
}

function outlineIn(path: string, manifest: Manifest, runs: readonly StoredRun[]): Outline | InputError {
  const { name, program, format_version: version } = manifest;
  const text = textIn(join(path, OUTLINE));
  if (version === 1) {
    const [page, runsCsv] = ['report.html', 'runs.csv'].map((each) => textIn(join(path, each)));
    // The first release may have added runs since an outline was recovered; if so, it wrote its own page again.
    if (text === undefined || isFirstFormatPage(page))
      return recoveredOutline({ name, program }, runs, { path, runsCsv, page });
  }
  const remedy =
    version === FORMAT_VERSION ? '`pilotdrift study` writes it again, and reuses the runs' : 'Put it back';
  return (
    restoredOutline(parsedJson(text ?? ''), program) ??
    new InputError(`it is ${text === undefined ? 'missing' : 'damaged'}. ${remedy}`, {
      file: join(path, OUTLINE),
    })
  );
}

function lineOf(
  { point, seed, scheme, model, result }: Omit<StoredRun, 'journal'>,
  program: string,
): JournalLine {
  return { program, model, scheme, point, seed, ...result };
}

function jsonLines(lines: readonly JournalLine[]): string {
  return lines.map((line) => `${JSON.stringify(line)}\n`).join('');
}

export class StudyFolder {
  /** The name of the file that this process appends to. */
  readonly journal = `${randomBytes(6).toString('hex')}.jsonl`;

  constructor(readonly path: string) {}

  /** Writes nothing. Undefined if the folder holds no study, whichever release wrote it. */
  async read(): Promise<FolderContents | undefined> {
    const { path } = this;
    try {
      if (fs.statSync(path, { throwIfNoEntry: false })?.isDirectory() === false)
        throw new InputError('this is a file, not a folder', { file: path });
      if (!fs.existsSync(join(path, MANIFEST))) return undefined;
      const manifest = manifestIn(join(path, MANIFEST));
      const runs = await readJournals(join(path, JOURNALS), manifest);
      const { program, format_version: version } = manifest;
      const isCurrent = program === VERSION && version === FORMAT_VERSION;
      return {
        program,
        isCurrent,
        isRecovered: version === 1,
        runs,
        outline: outlineIn(path, manifest, runs),
      };
    } catch (error) {
      throw error instanceof InputError ? error : new InputError(fileProblem(error), { file: path });
    }
  }

  /** Refuses a folder that is no study's, and yet has a file by the name of one of a study's. */
  refuseIfForeign(): void {
    const inTheWay = OUTPUTS.find((name) => fs.existsSync(join(this.path, name)));
    // Another shard writes study.json before any of those, so it is looked for after them.
    if (inTheWay !== undefined && !fs.existsSync(join(this.path, MANIFEST)))
      throw new InputError(`it holds ${inTheWay}, which a study would overwrite. Give another --out folder`, {
        file: this.path,
      });
  }

  /** Makes this the folder's study. */
  adopt(outline: Outline): void {
    try {
      fs.mkdirSync(join(this.path, JOURNALS), { recursive: true });
    } catch (error) {
      throw new InputError(fileProblem(error), { file: this.path });
    }
    const { program, name } = outline;
    const manifest: Manifest = { format: FORMAT, format_version: FORMAT_VERSION, program, name };
    writeWhole(join(this.path, MANIFEST), `${JSON.stringify(manifest, null, 2)}\n`);
    this.saveOutline(outline);
  }

  saveOutline(outline: Outline): void {
    writeWhole(join(this.path, OUTLINE), `${JSON.stringify(storedOutline(outline), null, 2)}\n`);
  }

  /** Copies a study and its runs into a folder of its own, which `report` opens, and returns its path. */
  keepSuperseded(outline: Outline, runs: readonly StoredRun[]): string {
    const lines = jsonLines(runs.map((run) => lineOf(run, outline.program)));
    // The name follows from the content, so shards that start together write the same copy.
    const digest = digestOf(JSON.stringify(outline) + lines).slice(0, 8);
    const copy = new StudyFolder(join(this.path, SUPERSEDED, digest));
    copy.adopt(outline);
    writeWhole(join(copy.path, JOURNALS, `${digest}.jsonl`), lines);
    return copy.path;
  }

  save(run: Omit<StoredRun, 'journal'>): void {
    this.append(lineOf(run, VERSION));
  }

  /** The scheme's runs in these journals stay on disk, but no longer count. */
  supersede(scheme: string, journals: readonly string[]): void {
    this.append({ superseded: scheme, journals: [...new Set(journals)] });
  }

  private append(line: JournalLine): void {
    const file = join(this.path, JOURNALS, this.journal);
    writing(file, () => fs.appendFileSync(file, jsonLines([line])));
  }
}
