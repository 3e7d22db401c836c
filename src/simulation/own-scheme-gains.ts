import { Subject } from 'rxjs';
import { InputError, RunError } from '../core/errors.js';
import type { OwnSchemeGains } from '../core/inspection.js';
import type { ControlEvent, Frame } from '../core/records.js';
import type { World } from '../environment/world.js';
import type { NamedScheme } from '../schemes/scheme.js';
import { makeInspector } from './inspector.js';

/**
 * What a re-run of a user's own scheme would gain in each cell. It asks an instance of its own, so that the run's
 * instance remembers nothing of it. That may answer slowly, so a caller gets the latest answers and never waits.
 */
export class AskedGains implements OwnSchemeGains {
  readonly answered$ = new Subject<void>();
  private readonly inspector: ReturnType<typeof makeInspector>;
  private readonly answers = new Map<number, { readonly frame: Frame; readonly gainSe: number | null }>();
  /** The cells that callers have wanted since the last round of questions began. */
  private readonly wanted = new Set<number>();
  private latest?: { readonly frame: Frame; readonly controls: readonly ControlEvent[] };
  private scheme?: NamedScheme;
  private asking = false;
  private stopped = false;

  /** `load` gives the instance, or undefined if there is none to ask. */
  constructor(
    world: World,
    private readonly load: () => Promise<NamedScheme | undefined>,
  ) {
    this.inspector = makeInspector(world);
  }

  gainSe(frame: Frame, controls: readonly ControlEvent[], cell: number): number | null {
    if (this.stopped) return null;
    const answer = this.answers.get(cell);
    if (answer?.frame !== frame) {
      this.latest = { frame, controls };
      this.wanted.add(cell);
      if (!this.asking) void this.askWanted();
    }
    return answer?.gainSe ?? null;
  }

  private async askWanted(): Promise<void> {
    this.asking = true;
    try {
      // Waiting here also lets the caller finish its screen, and so name all the cells that it wants.
      const scheme = (this.scheme = await (this.scheme ?? this.load()));
      if (!scheme) return this.stop();
      const { frame, controls } = this.latest!;
      const restored = this.inspector(frame, controls);
      const cells = [...this.wanted];
      this.wanted.clear();
      for (const cell of cells) {
        if (this.stopped) return;
        this.answers.set(cell, { frame, gainSe: await restored.gainOfRerun(cell, scheme.name, scheme) });
      }
    } catch (error) {
      // A scheme may rely on the history of a run, which this instance lacks. The column then stays empty.
      this.stop();
      if (!(error instanceof RunError || error instanceof InputError)) return this.answered$.error(error);
    }
    this.asking = false;
    this.answered$.next();
  }

  stop(): void {
    this.stopped = true;
  }
}
