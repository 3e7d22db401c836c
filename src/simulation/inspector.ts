import { whenReady, type Awaitable } from '../core/awaitable.js';
import type { Inspection, Inspector, SinrCauses } from '../core/inspection.js';
import { Random } from '../core/random.js';
import type { Frame, Patch } from '../core/records.js';
import { sinrToDb, toDb, toSeconds } from '../core/units.js';
import { dataShareOf, noiseDbmOf } from '../environment/radio-setup.js';
import { RadioState } from '../environment/radio-state.js';
import type { World } from '../environment/world.js';
import { squaredDistanceM2 } from '../geometry/torus.js';
import { decide } from '../pilots/decide.js';
import { expectedRateAt } from '../pilots/expected-rate.js';
import { schemeNamed, schemeNames } from '../pilots/scheme-choice.js';
import { PilotState } from '../pilots/state.js';
import { SiteView } from '../pilots/views/site-view.js';
import type { SinrModel } from '../radio/sinr/model.js';
import { heldPilots, type NamedScheme } from '../schemes/scheme.js';
import { scenarioWith } from './live-settings.js';
import { sinrModelOf } from './sinr-setup.js';

/** The state behind a frame, with its users indexed by their rows. */
class RestoredFrame implements Inspection {
  private readonly radio: RadioState;
  private readonly state: PilotState;
  private readonly sinrModel: SinrModel;
  private frame?: Frame;
  /** By user. Several panels ask, and under correlated fading each answer takes milliseconds. */
  private readonly causes = new Map<number, SinrCauses | null>();
  /** By cell and scheme, for the same reason. */
  private readonly freshGains = new Map<string, number | null>();

  constructor(private readonly world: World) {
    this.radio = new RadioState(world);
    this.state = new PilotState(world, this.radio);
    this.sinrModel = sinrModelOf(world, this.radio, this.state);
  }

  restore(frame: Frame): this {
    if (frame === this.frame) return this;
    const { radio, state } = this;
    const { allocation } = state;
    allocation.pilot.forEach((held, userIndex) => held >= 0 && allocation.assign(userIndex, -1));
    radio.restore(frame);
    frame.pilot.forEach((held, userIndex) => held >= 0 && allocation.assign(userIndex, held));
    state.rebuild();
    this.frame = frame;
    this.causes.clear();
    this.freshGains.clear();
    return this;
  }

  private viewOf(cell: number): SiteView {
    const { seed, radio } = this.world.scenario;
    const resources = { random: new Random(seed, 'inspection', cell), memory: new Map() };
    return new SiteView(this.state.knowledge, () => resources).turnTo(
      cell,
      toSeconds(this.frame!.block, radio.block_ms),
    );
  }

  pilotContamination(cell: number): ReturnType<Inspection['pilotContamination']> {
    const { pilots, pilotIds } = this.viewOf(cell);
    return pilots.map(({ contamination }, i) => ({
      pilot: pilotIds[i],
      overNoiseDb: contamination > 0 ? toDb(contamination) / 2 : null,
    }));
  }

  sinrCauses(user: number): SinrCauses | null {
    if (!this.causes.has(user)) this.causes.set(user, this.findCauses(user));
    return this.causes.get(user)!;
  }

  private findCauses(user: number): SinrCauses | null {
    const { userOf, cell, power } = this.radio;
    const { scenario, layout } = this.world;
    const row = userOf.indexOf(user);
    if (row < 0 || this.state.allocation.pilot[row] < 0) return null;
    const { noise, nonCoherent, otherSites = 0, contaminators } = this.sinrModel.impairments(row);
    const [eastM, northM] = [
      this.frame!.xM[row] - layout.xM[cell[row]],
      this.frame!.yM[row] - layout.yM[cell[row]],
    ];
    const powerDbm = toDb(power[row]) + noiseDbmOf(scenario);
    return {
      noise,
      nonCoherent,
      otherSites,
      contamination: contaminators.reduce((sum, each) => sum + each.power, 0),
      contaminators: contaminators
        .map((each) => ({
          user: userOf[each.userIndex],
          cell: cell[each.userIndex],
          relativeDb: sinrToDb(each.power),
        }))
        .sort((a, b) => b.relativeDb - a.relativeDb),
      distanceM: Math.sqrt(squaredDistanceM2(layout.area.torus, eastM, northM)),
      antennaDb: layout.boresightDeg ? this.radio.links.antennaDb(row, cell[row]) : null,
      indoors: this.world.population.indoors[row] ?? null,
      powerDbm,
      atFullPower: powerDbm > scenario.radio.uplink_power.max_dbm - 0.001,
    };
  }

  freshGainSe(cell: number, name: string): number | null {
    const key = `${cell} ${name}`;
    if (!this.freshGains.has(key)) this.freshGains.set(key, this.findFreshGainSe(cell, name));
    return this.freshGains.get(key)!;
  }

  private findFreshGainSe(cell: number, name: string): number | null {
    const { scenario } = this.world;
    if (!schemeNames(scenario).includes(name)) return null;
    // Built-in schemes answer at once.
    return this.gainOfRerun(cell, name) as number | null;
  }

  /** As `freshGainSe`, for any scheme. No other frame may be restored until the answer has come. */
  gainOfRerun(cell: number, name: string, custom?: NamedScheme): Awaitable<number | null> {
    const { scenario } = this.world;
    const view = this.viewOf(cell);
    if (view.users.length === 0) return 0;
    const scheme = schemeNamed(scenario, name, custom);
    if (scheme.assignNetwork) return null;
    return whenReady(
      decide(scheme, view.turnTo(cell, view.timeS, scheme.parameters).copyAt(cell)),
      (chosen) => {
        const rateWith = expectedRateAt(this.state.knowledge, view);
        return (rateWith(chosen) - rateWith(heldPilots(view))) * dataShareOf(scenario);
      },
    );
  }
}

/** Explains the frames of any run in this world. It never touches the run itself. */
export function makeInspector(world: World): (...args: Parameters<Inspector>) => RestoredFrame {
  const assignment = {
    ...world.scenario.assignment,
    knowledge: { ...world.scenario.assignment.knowledge, delay_ms: 0, error_db: 0 },
  };
  const start = { ...world.scenario, assignment };
  let restored: RestoredFrame | undefined;
  let changes = 0;
  return (frame, controls) => {
    if (!restored || controls.length !== changes) {
      const set: Patch = Object.assign({}, ...controls.map((event) => event.set));
      restored = new RestoredFrame({ ...world, scenario: scenarioWith(start, set) });
      changes = controls.length;
    }
    return restored.restore(frame);
  };
}
