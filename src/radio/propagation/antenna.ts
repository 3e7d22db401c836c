/**
 * A sector's antenna port, after 3GPP TR 38.901 §7.3: a vertical column of the standard's elements, tilted electrically.
 * Angles are in degrees. The zenith angle is 90 at the horizon and more below it, and the azimuth is from boresight.
 */
import { fromDb, RADIANS_PER_DEGREE, toDb } from '../../core/units.js';

export interface SectorAntenna {
  /** In the column, half a wavelength apart. */
  readonly elements: number;
  /** Below the horizon. */
  readonly tiltDeg: number;
}

/** Table 7.3-1. */
export const ELEMENT = { gainDbi: 8, beamwidthDeg: 65, mostAttenuationDb: 30 };
/** The column's nulls stop at −60 dB, below which single precision could not follow them. */
export const LEAST_COLUMN_GAIN = 1e-6;

export function elementDb(zenithDeg: number, azimuthDeg: number): number {
  const vertical = (zenithDeg - 90) / ELEMENT.beamwidthDeg;
  const horizontal = (azimuthDeg - 360 * Math.round(azimuthDeg / 360)) / ELEMENT.beamwidthDeg;
  // The table also limits each plane to 30 dB, which this limit on their sum implies.
  return (
    ELEMENT.gainDbi -
    Math.min(12 * (vertical * vertical + horizontal * horizontal), ELEMENT.mostAttenuationDb)
  );
}

/** The array factor of eq. 7.3-1's weights: sin²(Nψ)/(N·sin²ψ), with ψ = π·(cos zenith − cos tilted zenith)/2. */
export function columnDb({ elements, tiltDeg }: SectorAntenna, zenithDeg: number): number {
  const psi =
    (Math.PI / 2) * (Math.cos(zenithDeg * RADIANS_PER_DEGREE) + Math.sin(tiltDeg * RADIANS_PER_DEGREE));
  const amplitude = psi === 0 ? elements : Math.sin(elements * psi) / Math.sin(psi);
  return toDb(Math.max((amplitude * amplitude) / elements, LEAST_COLUMN_GAIN));
}

export function antennaDb(antenna: SectorAntenna, zenithDeg: number, azimuthDeg: number): number {
  return elementDb(zenithDeg, azimuthDeg) + columnDb(antenna, zenithDeg);
}

/** The linear gain, averaged over all azimuths. */
export function meanAntennaGain(antenna: SectorAntenna, zenithDeg: number): number {
  const stepDeg = 5;
  let sum = 0;
  for (let azimuthDeg = 0; azimuthDeg < 360; azimuthDeg += stepDeg)
    sum += fromDb(elementDb(zenithDeg, azimuthDeg));
  return (fromDb(columnDb(antenna, zenithDeg)) * sum * stepDeg) / 360;
}

/** A bearing from the east as a cell's array sees it, from −π to π. An array faces its sector's way, or else the east. */
export function fromBroadsideRad(bearingRad: number, sector?: { readonly boresightDeg: number }): number {
  if (!sector) return bearingRad;
  const angleRad = bearingRad - sector.boresightDeg * RADIANS_PER_DEGREE;
  return angleRad - 2 * Math.PI * Math.round(angleRad / (2 * Math.PI));
}
