/**
 * Channel ageing (docs/model.md). Data that is sent a delay after the pilots meets a channel whose correlation with the
 * estimated one is a = J0(2π·Doppler·delay). A user's rate is the mean over the delays of the block's data.
 */
import { rateOf, sinrOfRate } from '../../core/units.js';
import { LIGHT_MPS } from '../propagation/power.js';
import { besselJ0 } from '../propagation/special.js';
import type { ReceivedPilotPower } from '../received-power.js';
import { meanImpairments, measureSinr, type Impairments, type SinrModel, type SinrSetup } from './model.js';

/** 2π·Doppler·delay, where the Doppler shift is speed·carrier/c. */
export function dopplerPhaseRad(speedMps: number, carrierGhz: number, delayMs: number): number {
  return (2 * Math.PI * speedMps * carrierGhz * 1e6 * delayMs) / LIGHT_MPS;
}

/** One point of a mean over the block's data. The shares of all points add up to 1. */
export interface Delay {
  readonly delayMs: number;
  readonly share: number;
}

/** Gauss-Legendre rules on the interval from 0 to 1, each with the Doppler phase up to which it is within about 0.3%. */
const RULES = [
  { mostRad: 0.02, at: [0.5], shares: [1] },
  { mostRad: 0.2, at: [0.2113248654, 0.7886751346], shares: [0.5, 0.5] },
  { mostRad: 1.2, at: [0.1127016654, 0.5, 0.8872983346], shares: [5 / 18, 8 / 18, 5 / 18] },
  {
    mostRad: 1.7,
    at: [0.0694318442, 0.3300094782, 0.6699905218, 0.9305681558],
    shares: [0.1739274226, 0.3260725774, 0.3260725774, 0.1739274226],
  },
];
const MOST_PANELS = 256;
const GOLDEN_STEP = (Math.sqrt(5) - 1) / 2;

/** The fewest points that follow a Doppler phase which grows to `phaseRad` over data that lasts `dataMs`. */
export function delaysOver(dataMs: number, phaseRad: number): Delay[] {
  const rule = RULES.find(({ mostRad }) => phaseRad <= mostRad) ?? RULES[RULES.length - 1];
  const needed = Math.max(1, Math.ceil(phaseRad / rule.mostRad));
  const panels = Math.min(needed, MOST_PANELS);
  // If there are too few panels, they start at the usual width and widen, since nearly all of the rate comes early.
  const narrowing = panels / needed;
  const edgeAt = (part: number): number => part * (narrowing + (1 - narrowing) * part * part);
  const delays: Delay[] = [];
  for (let panel = 0; panel < panels; panel++) {
    const start = edgeAt(panel / panels);
    const width = edgeAt((panel + 1) / panels) - start;
    rule.at.forEach((at, i) =>
      delays.push({ delayMs: dataMs * (start + width * at), share: width * rule.shares[i] }),
    );
  }
  return delays;
}

export interface AgeingSettings {
  readonly carrierGhz: number;
  /** How long a block's data lasts. */
  readonly dataMs: number;
  /** One delay that stands for all of the data, or null for the mean over it. */
  readonly fixedDelayMs: number | null;
}

/** The users' channels at any delay after the pilots. */
export class ChannelAgeing {
  /** `aged` has the same users as `fresh`, and is overwritten at each delay. `speedMps` is by user index. */
  constructor(
    readonly settings: AgeingSettings,
    readonly speedMps: Float64Array,
    private readonly fresh: ReceivedPilotPower,
    readonly aged: ReceivedPilotPower,
  ) {}

  /** As many as the fastest user who holds a pilot needs. */
  delays(): Delay[] {
    const { carrierGhz, dataMs, fixedDelayMs } = this.settings;
    if (fixedDelayMs !== null) return [{ delayMs: fixedDelayMs, share: 1 }];
    const { speedMps } = this;
    const { pilot } = this.fresh.allocation;
    let fastestMps = 0;
    for (let userIndex = 0; userIndex < pilot.length; userIndex++)
      if (pilot[userIndex] >= 0 && speedMps[userIndex] > fastestMps) fastestMps = speedMps[userIndex];
    return delaysOver(dataMs, dopplerPhaseRad(fastestMps, carrierGhz, dataMs));
  }

  /** For a model that draws one sample of a block's data. Steps of the golden ratio spread its draws evenly. */
  delayDrawnIn(block: number): number {
    const { dataMs, fixedDelayMs } = this.settings;
    return fixedDelayMs ?? dataMs * ((0.5 + block * GOLDEN_STEP) % 1);
  }

  /** Makes `aged` what the sites receive at this delay. */
  moveTo(delayMs: number): void {
    const { aged, fresh, speedMps } = this;
    for (let userIndex = 0; userIndex < speedMps.length; userIndex++) {
      const correlation = besselJ0(dopplerPhaseRad(speedMps[userIndex], this.settings.carrierGhz, delayMs));
      aged.weight[userIndex] = correlation * correlation;
    }
    aged.rebuildLike(fresh);
  }
}

/** Any model, over the delays of the block's data. Its SINR is the steady one that would give the same mean rate. */
export class MeanOverBlock implements SinrModel {
  protected readonly values: Float64Array;

  /** `atDelay` must read `ageing.aged`. */
  constructor(
    protected readonly setup: SinrSetup,
    protected readonly ageing: ChannelAgeing,
    private readonly atDelay: SinrModel,
  ) {
    this.values = new Float64Array(setup.userOf.length);
  }

  sinr(): Float64Array {
    const { values, ageing, atDelay } = this;
    const delays = ageing.delays();
    values.fill(0);
    for (const { delayMs, share } of delays) {
      ageing.moveTo(delayMs);
      const sinr = atDelay.sinr();
      if (delays.length === 1) return sinr;
      for (let i = 0; i < values.length; i++) values[i] += share * rateOf(sinr[i]);
    }
    for (let i = 0; i < values.length; i++) values[i] = sinrOfRate(values[i]);
    return values;
  }

  impairments(userIndex: number): Impairments {
    const { ageing, atDelay } = this;
    return meanImpairments(
      ageing.delays().map(({ delayMs, share }) => {
        ageing.moveTo(delayMs);
        return { parts: atDelay.impairments(userIndex), share };
      }),
    );
  }

  measure(_block: number, sinrDb: Float32Array, se: Float32Array): void {
    measureSinr(this.setup, this.sinr(), sinrDb, se);
  }
}

/** The default model, the uplink's closed form, whose mean the SIMD kernel finds at four delays at a time. */
export class MeanUplinkOverBlock extends MeanOverBlock {
  override sinr(): Float64Array {
    const { ageing, values } = this;
    const { receivedPower, receiver } = this.setup;
    const { carrierGhz, fixedDelayMs } = ageing.settings;
    if (fixedDelayMs !== null) return super.sinr();
    const points = ageing
      .delays()
      .map(({ delayMs, share }) => ({ radPerMps: dopplerPhaseRad(1, carrierGhz, delayMs), share }));
    const found = receivedPower.sums.findMeanUplinkSinr?.(
      receivedPower,
      receiver,
      ageing.speedMps,
      points,
      values,
    );
    return found ? values : super.sinr();
  }
}
