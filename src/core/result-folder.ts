/**
 * A folder of results that a command writes again and again. The command keeps a list there of the files that it
 * wrote, with their checksums, and replaces or removes a file only if the list shows it to be its own and unchanged.
 */
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join, parse } from 'node:path';
import { fileProblem, InputError } from './errors.js';
import { writeWhole, writing } from './output-file.js';
import { counted, quoted } from './text.js';

/** A line of the list, as `sha256sum` writes it. No part of the name starts with a dot, so it stays in the folder. */
const LISTED_FILE = /^[0-9a-f]{64} {2}((?:[^./\\\n][^/\\\n]*\/)*[^./\\\n][^/\\\n]*)$/gm;

function listLine(name: string, content: string | Uint8Array): string {
  return `${createHash('sha256').update(content).digest('hex')}  ${name}`;
}

/** Such as tables/best.new.tex for tables/best.tex. */
function nameBeside(name: string): string {
  const { ext } = parse(name);
  return `${name.slice(0, name.length - ext.length)}.new${ext}`;
}

export class ResultFolder {
  private readonly list: string;
  /** The name in each line of the list, by that line. */
  private readonly listed = new Map<string, string>();
  /** The line for each file that has been written now, by its name. */
  private readonly written = new Map<string, string>();
  private readonly notes: string[] = [];

  /**
   * Makes the folder. Open it before the work, so that a bad folder costs no time. Each `owner` has a list of its own,
   * so commands can share a folder. Releases up to 0.2 kept no list: `earlierFiles` names what they may have left.
   */
  constructor(
    readonly path: string,
    owner: string,
    private readonly earlierFiles: () => readonly string[] = () => [],
  ) {
    this.list = join(path, `.pilotdrift-${owner}.sha256`);
    try {
      fs.mkdirSync(path, { recursive: true });
      fs.accessSync(path, fs.constants.W_OK);
      const text = fs.existsSync(this.list) ? fs.readFileSync(this.list, 'utf8') : '';
      for (const [line, name] of text.matchAll(LISTED_FILE)) this.listed.set(line, name);
    } catch (error) {
      const cause = (error as NodeJS.ErrnoException).code === 'EEXIST' ? 'it is a file' : fileProblem(error);
      throw new InputError(`cannot write into the folder ${quoted(path)}: ${cause}`, { file: '--out' });
    }
  }

  /** `name` has a / after each folder. Returns the name used, which differs if somebody else's file is in the way. */
  write(name: string, content: string | Uint8Array): string {
    if (!fs.existsSync(this.list)) this.moveEarlierFiles();
    let used = name;
    while (this.exists(used) && !this.isOurs(used)) used = nameBeside(used);
    if (used !== name)
      this.notes.push(
        `warning: ${join(this.path, name)} is kept, since pilotdrift did not write it as it is now. The new result is ${used}`,
      );
    const line = listLine(used, content);
    // The list goes first, so that a command that is killed here still knows the file next time.
    writing(this.list, () => fs.appendFileSync(this.list, `\n${line}`));
    writeWhole(join(this.path, used), content);
    this.listed.set(line, used);
    this.written.set(used, line);
    return used;
  }

  /** Writes a file for each of the endings, such as pdf and png. */
  writeEach(stem: string, byEnding: Readonly<Record<string, string | Uint8Array>>): void {
    for (const [ending, content] of Object.entries(byEnding)) this.write(`${stem}.${ending}`, content);
  }

  /** Removes the owner's files that have not been written again. Returns what the user should be told. */
  finish(): string[] {
    for (const name of new Set(this.listed.values())) {
      if (this.written.has(name) || this.written.has(nameBeside(name)) || !this.exists(name)) continue;
      const file = join(this.path, name);
      if (this.isOurs(name)) writing(file, () => fs.rmSync(file));
      else
        this.notes.push(
          `warning: ${file} is no part of these results. It is kept, since it has been changed`,
        );
    }
    writeWhole(this.list, `${[...this.written.values()].join('\n')}\n`);
    return this.notes;
  }

  /** A link counts even if it leads nowhere. */
  private exists(name: string): boolean {
    const file = join(this.path, name);
    return writing(file, () => fs.lstatSync(file, { throwIfNoEntry: false }) !== undefined);
  }

  private isOurs(name: string): boolean {
    const file = join(this.path, name);
    return writing(
      file,
      () => fs.lstatSync(file).isFile() && this.listed.has(listLine(name, fs.readFileSync(file))),
    );
  }

  /** Nobody can tell whether these were edited. So they are not replaced, and not left among the new results either. */
  private moveEarlierFiles(): void {
    const names = [...new Set(this.earlierFiles())].filter((name) => this.exists(name));
    if (names.length === 0) return;
    let folder = 'earlier-release';
    for (let number = 2; this.exists(folder); number++) folder = `earlier-release-${number}`;
    for (const name of names) {
      const moved = join(this.path, folder, name);
      writing(moved, () => {
        fs.mkdirSync(dirname(moved), { recursive: true });
        fs.renameSync(join(this.path, name), moved);
      });
    }
    this.notes.push(
      `moved ${counted(names.length, 'file')} of an earlier release to ${join(this.path, folder)}`,
    );
  }
}
