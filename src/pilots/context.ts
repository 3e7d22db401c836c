import type { Awaitable } from '../core/awaitable.js';
import type { PilotChange } from '../core/records.js';
import type { Environment } from '../environment/environment.js';
import type { World } from '../environment/world.js';
import type { SinrModel } from '../radio/sinr/model.js';
import type { KnowledgeLevel, NamedScheme, Site } from '../schemes/scheme.js';
import type { Signalling } from './knowledge/signalling.js';
import type { PilotState } from './state.js';

/** The changes that were decided for one cell in one block. */
export interface Decision {
  readonly cell: number;
  readonly block: number;
  readonly changes: readonly PilotChange[];
}

export interface RerunObserver {
  /** While this is false, it only remembers decisions, in case they take effect later. */
  explaining: boolean;
  /** A scheme has answered for one cell, and the pilots are still those that it saw. */
  decided(site: Site, scheme: NamedScheme, chosen: ArrayLike<number>, decision: Decision): Awaitable<void>;
  /** What is left of a decision is about to take effect. */
  applying(decision: Decision): void;
  /** All the decisions that take effect in this turn have done so. */
  done(): void;
}

/** What the parts of one run's pilot control share. */
export interface Context {
  readonly world: World;
  readonly environment: Environment;
  readonly state: PilotState;
  readonly signalling: Signalling;
  /** A live change of the receiver replaces it. */
  sinrModel: SinrModel;
  observer?: RerunObserver;
}

/** The settings of pilot control that can change during a run. */
export interface Settings {
  readonly scheme: NamedScheme;
  readonly periodMs: number;
  readonly level: KnowledgeLevel;
}
