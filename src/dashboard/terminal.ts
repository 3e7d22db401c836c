import { Writable } from 'node:stream';
import { stripVTControlCharacters } from 'node:util';
import { printable } from '../core/text.js';
import { widthOf } from './drawing/text.js';
import { ENTER_SCREEN, LEAVE_SCREEN } from '../core/output.js';
import { DeferredRows } from './deferred-rows.js';

const [BEGIN_UPDATE, END_UPDATE] = ['\x1b[?2026h', '\x1b[?2026l'];
const MOST_LOGGED_CHARACTERS = 100_000;

/** Takes whole frames from Ink, and overwrites only the rows that differ. Nothing is erased first, so nothing flickers. */
export class Terminal extends Writable {
  private shown: string[] = [];
  private logged = '';
  private open = true;

  readonly deferred = new DeferredRows();

  constructor(
    private readonly input: NodeJS.ReadStream,
    private readonly output: NodeJS.WriteStream,
  ) {
    super({ decodeStrings: false });
    this.enter();
    process.on('SIGTSTP', this.suspend).on('SIGCONT', this.resume);
    output.on('resize', this.resized);
    process.on('exit', this.restore);
    // What a user's scheme prints would land among the panels, so it waits for the end.
    if (process.stderr.isTTY) process.stderr.write = this.log;
  }

  private readonly log = (text: string | Uint8Array, ...rest: unknown[]): boolean => {
    this.logged += Buffer.from(text).toString();
    if (this.logged.length > 2 * MOST_LOGGED_CHARACTERS)
      this.logged = this.logged.slice(-MOST_LOGGED_CHARACTERS);
    const done = rest.at(-1);
    if (typeof done === 'function') process.nextTick(done);
    return true;
  };

  get columns(): number {
    return this.output.columns || 80;
  }

  get rows(): number {
    return this.output.rows || 24;
  }

  private enter(): void {
    // Ink does this only after its first frame. Until then keys would be echoed, and Ctrl-C would kill a calling script.
    if (this.input.isTTY) this.input.setRawMode(true);
    this.output.write(ENTER_SCREEN);
  }

  private leave(): void {
    this.output.write(LEAVE_SCREEN);
    if (this.input.isTTY) this.input.setRawMode(false);
  }

  /** Stops the whole job, such as npm and a scheme's process too, as the terminal would outside raw mode. */
  suspendJob(): void {
    if (process.platform !== 'win32') this.stop(0);
  }

  private readonly suspend = (): void => this.stop(process.pid);

  /**
   * Gives the terminal back and suspends the process. It returns on `fg`, or at once if the shell has no job control.
   */
  private stop(pid: number): void {
    this.leave();
    process.off('SIGTSTP', this.suspend);
    process.kill(pid, 'SIGTSTP');
    process.on('SIGTSTP', this.suspend);
    this.resume();
  }

  private readonly resume = (): void => {
    // A shell sets the terminal's mode while we are stopped, and Node skips setting the mode that it believes in force.
    if (this.input.isTTY) this.input.setRawMode(false);
    this.enter();
    // A stopped process is not told of a new size.
    if (process.platform !== 'win32') process.kill(process.pid, 'SIGWINCH');
    this.resized();
  };

  private readonly resized = (): void => {
    this.shown = [];
    this.emit('resize');
  };

  override _write(frame: string, _encoding: unknown, done: () => void): void {
    const lines = this.deferred.fill(frame).split('\n');
    let text = '';
    for (let y = 0; this.open && frame !== '' && y < this.rows; y++) {
      const line = lines[y] ?? '';
      if (line === this.shown[y]) continue;
      this.shown[y] = line;
      // Ink trims each line. After a full one, erasing the rest would take its last character.
      text += `\x1b[${y + 1}H${line}${widthOf([stripVTControlCharacters(line)]) < this.columns ? '\x1b[K' : ''}`;
    }
    if (text !== '') this.output.write(BEGIN_UPDATE + text + END_UPDATE);
    done();
  }

  readonly restore = (): void => {
    if (!this.open) return;
    this.open = false;
    Reflect.deleteProperty(process.stderr, 'write');
    this.output.off('resize', this.resized);
    process.off('exit', this.restore).off('SIGTSTP', this.suspend).off('SIGCONT', this.resume);
    this.leave();
    process.stderr.write(this.logged.split('\n').map(printable).join('\n'));
  };
}
