/** The built-in source of gains: path loss, shadowing and line of sight (docs/model.md). ../kernel/simd is its fast twin. */
import { Random } from '../../core/random.js';
import { fromDb, toDb } from '../../core/units.js';
import type { Point } from '../../geometry/hex.js';
import type { Layout } from '../../geometry/layout.js';
import { cellsByMast } from '../../geometry/mast-order.js';
import { EXPONENTIAL, FieldPoint, makeField, normalTable, SMOOTH, type Field } from './field.js';
import { lineOfSightProbability, pathLossDb, type PathLoss } from './path-loss.js';
import { meanSoftSightShare, softSightShare, softSightSteepness } from './soft-sight.js';
import type { GainSource, UserGains } from './source.js';
import { normalCdf } from './special.js';

export interface ShadowingSettings {
  readonly sigmaDb: number;
  readonly decorrelationM: number;
}

export interface PropagationSettings {
  readonly seed: number;
  readonly pathLoss: PathLoss;
  /** Without line of sight, and with it. */
  readonly shadowing: ShadowingSettings;
  readonly inSightShadowing: ShadowingSettings;
  readonly siteCorrelation: number;
  /** The carrier, if line of sight comes and goes gradually. */
  readonly softSightGhz: number | null;
}

/** A link's shadowing is commonDb × the field's channel that all masts share + ownDb × its mast's own channel. */
export interface Shadowing {
  readonly field: Field;
  readonly commonDb: number;
  readonly ownDb: number;
}

/** Mean linear gains. That without line of sight is still to be multiplied by the user's common shadowing. */
export interface MeanGain {
  readonly nlos: number;
  readonly los: number;
}

/** TR 38.901 Table 7.6.3.1-2, for UMa and UMi alike. */
const SIGHT_DECORRELATION_M = 50;
/** SIMD reads this many channels at once. */
const LANES = 4;

/** E[10^(x/10)] for x normal with this σ. */
function lognormalMean(sigmaDb: number): number {
  return fromDb((sigmaDb * sigmaDb * Math.LN10) / 20);
}

export class Propagation implements GainSource {
  readonly pathLoss: PathLoss;
  readonly shadowing: Shadowing;
  /** Both fields are empty if the model has no line of sight. */
  readonly inSightShadowing: Shadowing;
  /** A link is in sight where Φ(this field) ≤ P(LOS). */
  readonly sightField: Field;
  /** That of `softSightShare`, or null if a link is wholly in sight or out of it. */
  readonly sightSteepness: number | null;
  /** The cells in the order of their masts' channels, in which neighbours on the map come together. */
  readonly cellOrder: readonly number[];
  /** By cell: its mast's channel in every field. */
  readonly channelOf: Int32Array;
  readonly commonChannel: number;
  readonly normals: Float32Array;

  constructor(settings: PropagationSettings, layout: Layout) {
    const { seed, pathLoss, siteCorrelation, softSightGhz } = settings;
    const { torus } = layout.area;
    const shadowingOf = ({ sigmaDb, decorrelationM }: ShadowingSettings, purpose: string): Shadowing => ({
      field: makeField(EXPONENTIAL, decorrelationM, torus, new Random(seed, purpose)),
      commonDb: sigmaDb * Math.sqrt(siteCorrelation),
      ownDb: sigmaDb * Math.sqrt(1 - siteCorrelation),
    });
    const hasSight = pathLoss.lineOfSight !== null;
    this.pathLoss = pathLoss;
    this.shadowing = shadowingOf(settings.shadowing, 'shadowing');
    this.inSightShadowing = hasSight
      ? shadowingOf(settings.inSightShadowing, 'shadowing in sight')
      : { field: [], commonDb: 0, ownDb: 0 };
    this.sightField = hasSight
      ? makeField(SMOOTH, SIGHT_DECORRELATION_M, torus, new Random(seed, 'sight'))
      : [];
    this.sightSteepness = hasSight && softSightGhz !== null ? softSightSteepness(softSightGhz) : null;
    const masts = cellsByMast(layout, LANES);
    this.cellOrder = masts.flat();
    this.channelOf = new Int32Array(layout.cells);
    masts.forEach((cells, channel) => cells.forEach((cell) => (this.channelOf[cell] = channel)));
    this.commonChannel = LANES * Math.ceil(layout.cells / LANES);
    this.normals = normalTable(seed, this.commonChannel + LANES);
  }

  at(place: Readonly<Point>): UserGains {
    const { pathLoss, shadowing, inSightShadowing, sightSteepness, commonChannel } = this;
    const [nlosField, losField, sightField] = [shadowing.field, inSightShadowing.field, this.sightField].map(
      (field) => new FieldPoint(field, this.normals, place.xM, place.yM),
    );
    const [commonShadow, losCommon] = [nlosField.value(commonChannel), losField.value(commonChannel)];
    const nlosDb = (channel: number, groundM: number): number =>
      shadowing.commonDb * commonShadow +
      shadowing.ownDb * nlosField.value(channel) -
      pathLossDb(pathLoss, groundM, false);
    const losDb = (channel: number, groundM: number): number =>
      inSightShadowing.commonDb * losCommon +
      inSightShadowing.ownDb * losField.value(channel) -
      pathLossDb(pathLoss, groundM, true);
    const mastDb = (channel: number, groundM: number): number => {
      if (!pathLoss.lineOfSight) return nlosDb(channel, groundM);
      const probability = lineOfSightProbability(pathLoss, groundM);
      const sight = sightField.value(channel);
      if (sightSteepness === null)
        return (normalCdf(sight) <= probability ? losDb : nlosDb)(channel, groundM);
      const share = softSightShare(sightSteepness, probability, sight);
      return toDb(share * fromDb(losDb(channel, groundM)) + (1 - share) * fromDb(nlosDb(channel, groundM)));
    };
    return {
      commonShadow,
      gainDb: (cell, { xM, yM }) => mastDb(this.channelOf[cell], Math.sqrt(xM * xM + yM * yM)),
    };
  }

  /** What a link of this length gives on average, which stands for the distant links of a large network. */
  meanGain(groundM: number): MeanGain {
    const { pathLoss, shadowing, inSightShadowing, sightSteepness } = this;
    const probability = lineOfSightProbability(pathLoss, groundM);
    const share = sightSteepness === null ? probability : meanSoftSightShare(sightSteepness, probability);
    const inSightSigmaDb = Math.hypot(inSightShadowing.commonDb, inSightShadowing.ownDb);
    return {
      nlos: (1 - share) * fromDb(-pathLossDb(pathLoss, groundM, false)) * lognormalMean(shadowing.ownDb),
      los: share && share * fromDb(-pathLossDb(pathLoss, groundM, true)) * lognormalMean(inSightSigmaDb),
    };
  }
}
