import { delay, map, NEVER, Subject, timer, type Subscription } from 'rxjs';
import { whenReady } from '../core/awaitable.js';
import type {
  ControlEvent,
  LiveKey,
  Patch,
  RunEvent,
  RunHeader,
  RunSource,
  Tick,
  TickPart,
} from '../core/records.js';
import { FROZEN_KEY, patchOf, PERIOD_KEY, SCHEME_KEY, sharedPart } from '../core/settings.js';
import { blockOfTick, fullTickCount } from '../core/ticks.js';
import { Environment } from '../environment/environment.js';
import { pilotLengthOf, receiverOf } from '../environment/radio-setup.js';
import type { World } from '../environment/world.js';
import type { Context } from '../pilots/context.js';
import { PilotControl } from '../pilots/control.js';
import { Signalling } from '../pilots/knowledge/signalling.js';
import { requireLevel, schemeNamed } from '../pilots/scheme-choice.js';
import { PilotState } from '../pilots/state.js';
import { effect, mergeEndless } from '../scheduler/operators.js';
import { STAGE } from '../scheduler/stages.js';
import type { NamedScheme, Site } from '../schemes/scheme.js';
import { FrameBuilder, type FrameUse } from './frame-builder.js';
import { headerOf } from './header.js';
import { LiveSettings, type SettingsChange } from './live-settings.js';
import { RerunExplainer, type ExplainRequest } from './rerun-explainer.js';
import { sinrModelOf } from './sinr-setup.js';
import { step, type Steppable } from './together.js';

export interface SimulationOptions {
  /** A user's own scheme. It is the one in use, unless `startWith` names another. */
  readonly custom?: NamedScheme;
  /** The name of a scheme to run in place of the scenario's. */
  readonly startWith?: string;
  readonly frames?: FrameUse;
  /** Makes it the twin of a held network: it admits users by the same rule, and never re-runs. */
  readonly twin?: boolean;
  /** One to share with other runs. Make all of them first, and then `step` them together. */
  readonly environment?: Environment;
  readonly explain?: ExplainRequest;
  /**
   * The changes made in another run of this world, to be made here at the same times. The list may grow. With
   * `sharedOnly` it leaves out those about pilots.
   */
  readonly follow?: { readonly controls: readonly ControlEvent[]; readonly sharedOnly?: boolean };
}

/** One run: merges the events of the environment and of pilot control, and goes on a frame at a time. */
export class Simulation implements RunSource, Steppable {
  readonly header: RunHeader;
  private readonly custom?: NamedScheme;
  readonly environment: Environment;
  private readonly pilots: PilotControl;
  private readonly frames: FrameBuilder;
  private readonly context: Context;
  private readonly processes: Subscription;
  /** Each makes a change that has been checked. */
  private readonly changes$ = new Subject<() => ControlEvent>();
  /** With the changes that are yet to take effect. */
  private settings: LiveSettings;
  private events: RunEvent[] = [];
  private failure: { readonly error: unknown } | null = null;
  private nextTick = 0;
  private readonly follow: SimulationOptions['follow'];
  private followed = 0;

  constructor(
    private readonly world: World,
    { custom, startWith, frames = 'owned', explain, follow, ...options }: SimulationOptions = {},
  ) {
    const { scenario } = world;
    // An explanation needs room for a second set of pilots.
    const pilotLengths = Array<number>(explain ? 2 : 1).fill(pilotLengthOf(scenario));
    const { environment = new Environment(world, pilotLengths) } = options;
    const scheme = schemeNamed(scenario, startWith ?? custom?.name ?? scenario.assignment.scheme, custom);
    this.header = headerOf(world, scheme);
    this.settings = new LiveSettings(world, custom, scheme.name);
    this.custom = custom;
    this.follow = follow;
    this.environment = environment;

    const { clock, radio } = environment;
    const state = new PilotState(world, radio);
    const sinrModel = sinrModelOf(world, radio, state);
    const signalling = new Signalling(scenario, clock, state.knowledge);
    const context: Context = (this.context = { world, environment, state, signalling, sinrModel });
    context.observer = explain && new RerunExplainer(context, () => this.settings.scenario, explain);
    this.pilots = new PilotControl(
      context,
      {
        scheme,
        periodMs: scenario.assignment.period_ms,
        level: scenario.assignment.knowledge.level,
      },
      options.twin,
    );
    this.frames = new FrameBuilder(context, frames);
    const { sampleBlocks } = sinrModel;
    const samples$ = sampleBlocks ? timer(0, sampleBlocks, clock.withPriority(STAGE.measure)) : NEVER;
    this.processes = mergeEndless(
      environment.events$,
      this.pilots.events(),
      samples$.pipe(effect(() => context.sinrModel.sample?.(clock.now()))),
      this.changes$.pipe(
        delay(1, clock.withPriority(STAGE.control)),
        map((apply) => apply()),
      ),
    ).subscribe({
      next: (event) => this.events.push(event),
      error: (error: unknown) => (this.failure = { error }),
      complete: () => (this.failure = { error: new Error('a process completed, and ended the others') }),
    });
  }

  get eventCount(): number {
    return this.events.length;
  }

  prepareFrame(): number | null {
    if (this.nextTick === fullTickCount(this.world)) return null;
    this.followChanges();
    return this.frameBlock();
  }

  /** Measuring a frame can be most of a run's work, so a caller that will not look at it can leave it out. */
  take(measured = true): TickPart {
    if (this.failure) throw this.failure.error;
    const { events } = this;
    this.events = [];
    if (this.environment.clock.now() < this.frameBlock()) return { events, frame: null };
    this.nextTick++;
    const backhaulBits = this.context.signalling.takeBits();
    return { events, frame: measured ? this.frames.frame(backhaulBits) : null };
  }

  advance(): Tick | null | Promise<Tick | null> {
    return whenReady(step([this], Infinity), (going) => (going ? (this.take() as Tick) : null));
  }

  /** The same ticks as `advance` gives, with a very long one in several parts. */
  async *parts(): AsyncGenerator<TickPart> {
    while (await step([this])) yield this.take();
  }

  /** See `ExplainedRun.skip`. */
  async skip(): Promise<void> {
    const { observer } = this.context;
    if (observer) observer.explaining = false;
    if (await step([this], Infinity)) this.take(false);
    if (observer) observer.explaining = true;
  }

  /** Leaves a shared environment, which goes on for the other runs. */
  stop(): void {
    this.processes.unsubscribe();
  }

  private frameBlock(): number {
    return blockOfTick(this.world, this.nextTick);
  }

  private followChanges(): void {
    if (!this.follow || this.nextTick === 0) return;
    const { controls, sharedOnly } = this.follow;
    while (controls[this.followed]?.block <= blockOfTick(this.world, this.nextTick - 1) + 1) {
      const patch = patchOf(controls[this.followed++]);
      if (sharedOnly) this.set(sharedPart(patch));
      // Even if it changes nothing, since format 1 has a control for each choice made.
      else this.change(this.settings.after(patch));
    }
  }

  /** Every site as the scheme would see it now. The views are valid only until the run advances. */
  sites(): readonly Site[] {
    return this.pilots.sites();
  }

  liveKeys(): LiveKey[] {
    return this.settings.keys();
  }

  set(patch: Patch): Patch {
    const change = this.settings.after(patch);
    if (Object.keys(change.changed).length > 0) this.change(change);
    return change.changed;
  }

  private change({ settings, changed }: SettingsChange): void {
    const { context, environment } = this;
    const { scenario, frozen } = settings;
    const { [SCHEME_KEY]: _scheme, [PERIOD_KEY]: _period, ...set } = changed;
    const scheme = schemeNamed(scenario, settings.schemeName, this.custom);
    const periodMs = scenario.assignment.period_ms;
    // A user's own scheme would otherwise end the run at its next decision.
    if (scheme.name === this.settings.schemeName)
      requireLevel(scenario, scheme.name, context.signalling.asked);
    // Made now, so that a model which refuses its settings refuses the change.
    const sinrModel = Object.keys(set).some((key) => /^(network|radio)\./.test(key))
      ? sinrModelOf({ ...this.world, scenario }, environment.radio, context.state)
      : null;
    this.settings = settings;
    this.changes$.next(() => {
      environment.configure(scenario);
      context.sinrModel = sinrModel ?? context.sinrModel;
      context.state.knowledge.receiver = receiverOf(scenario);
      this.pilots.change({ scheme, periodMs, level: scenario.assignment.knowledge.level });
      if (FROZEN_KEY in set) this.freeze(frozen);
      const event = {
        type: 'control',
        block: environment.clock.now(),
        scheme: scheme.name,
        periodMs,
      } as const;
      return Object.keys(set).length > 0 ? { ...event, set } : event;
    });
  }

  /** A freeze begins just before a frame, by default the next. See `PilotControl.hold`. */
  freeze(frozen: boolean, block = this.frameBlock()): void {
    if (frozen) this.pilots.hold(block - this.environment.clock.now());
    else this.pilots.release();
  }
}
