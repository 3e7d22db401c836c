import type { Observable } from 'rxjs';
import type { Indoors } from './links.js';
import type { ControlEvent, Frame } from './records.js';

export interface Contaminator {
  readonly user: number;
  readonly cell: number;
  /** Its coherent interference over the victim's signal. */
  readonly relativeDb: number;
}

/** Why a user has its SINR. The parts are linear and over its signal, so they add up to 1/SINR. */
export interface SinrCauses {
  readonly noise: number;
  readonly nonCoherent: number;
  readonly contamination: number;
  /** With time-shifted pilots: what other sites' downlink costs it, by spoiling its estimate. Otherwise 0. */
  readonly otherSites: number;
  /** The others on its pilot, the most harmful first. */
  readonly contaminators: readonly Contaminator[];
  /** The distance to its site, or under wrap-around to the nearest image of the site. */
  readonly distanceM: number;
  /** The gain of its sector's antenna towards it; null without sectors. */
  readonly antennaDb: number | null;
  /** Null for a user who is outdoors. */
  readonly indoors: Indoors | null;
  /** Its transmit power, for pilots and for uplink data. */
  readonly powerDbm: number;
  /** Whether that is the highest power that it can send. */
  readonly atFullPower: boolean;
}

/** The causes behind one frame, worked out again from its positions and pilots, with the true gains. */
export interface Inspection {
  /** For each of the cell's pilots, √b over the noise power; null where no other cell uses it. */
  pilotContamination(cell: number): { readonly pilot: number; readonly overNoiseDb: number | null }[];
  /** Null for a user who is absent or holds no pilot. */
  sinrCauses(user: number): SinrCauses | null;
  /**
   * The change in the cell's SE (bit/s/Hz, by the uplink closed form) if it alone ran `scheme` now; null if
   * no built-in scheme has that name.
   */
  freshGainSe(cell: number, scheme: string): number | null;
}

/** `controls` are the changes made up to the frame. An inspection holds until the next call. */
export type Inspector = (frame: Frame, controls: readonly ControlEvent[]) => Inspection;

/** `Inspection.freshGainSe` for a user's own scheme, whose answers may come some frames late. */
export interface OwnSchemeGains {
  /** The latest answer for the cell, or null. If it is not for this frame, the scheme is asked again. */
  gainSe(frame: Frame, controls: readonly ControlEvent[], cell: number): number | null;
  /** Emits when there are new answers. */
  readonly answered$: Observable<void>;
}
