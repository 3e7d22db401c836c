import { pilotLengthOf, receiverOf } from '../environment/radio-setup.js';
import type { RadioState } from '../environment/radio-state.js';
import type { World } from '../environment/world.js';
import { PilotAllocation } from '../radio/allocation.js';
import { pilotPlan } from '../radio/pilot-plan.js';
import { ReceivedPilotPower } from '../radio/received-power.js';
import { pilotGroupsOf } from '../scenario/pilot-groups.js';
import type { Knowledge } from './views/knowledge.js';
import { channelsIn, whereaboutsIn } from './views/whereabouts.js';

/** One run's pilots, and what the sites receive on them, kept in step. */
export class PilotState {
  readonly allocation: PilotAllocation;
  readonly truth: ReceivedPilotPower;
  /** Room for the SINR model to age `truth` in. It is not kept in step, and is null without ageing. */
  readonly aged: ReceivedPilotPower | null;
  readonly knowledge: Knowledge;
  /** By user index: when it got its pilot, or began to wait. */
  readonly assignedBlock: Int32Array;
  /** Null if the sites know the truth. */
  private readonly known: ReceivedPilotPower | null;

  constructor(world: World, radio: RadioState) {
    const { scenario, layout } = world;
    const { links, knownLinks, userOf } = radio;
    this.allocation = new PilotAllocation(radio, layout.cells, pilotLengthOf(scenario));
    this.truth = new ReceivedPilotPower(links, this.allocation);
    this.aged = scenario.radio.channel_ageing ? new ReceivedPilotPower(links, this.allocation) : null;
    this.known = knownLinks && new ReceivedPilotPower(knownLinks, this.allocation);
    this.assignedBlock = new Int32Array(userOf.length);
    this.knowledge = {
      receivedPower: this.known ?? this.truth,
      receiver: receiverOf(scenario),
      plan: pilotPlan(pilotGroupsOf(scenario.network).groups, layout),
      userOf,
      clusters: radio.clusters,
      channels: channelsIn(world, radio),
      whereabouts: whereaboutsIn(world, radio),
    };
  }

  /** Call when the gains have changed. */
  rebuild(): void {
    this.truth.rebuild();
    this.known?.rebuild();
  }

  /** See `PilotAllocation.assign`. */
  assign(userIndex: number, pilot: number, block: number): void {
    this.truth.move(userIndex, pilot);
    this.known?.move(userIndex, pilot);
    this.allocation.assign(userIndex, pilot);
    this.assignedBlock[userIndex] = block;
  }
}
