import type { COORDINATES, DATE_ORDERS, DECIMAL_MARKS, TIME_UNITS } from '../core/names.js';

export type Coordinates = (typeof COORDINATES)[number];
export type DecimalMark = (typeof DECIMAL_MARKS)[number];
export type TimeUnit = (typeof TIME_UNITS)[number];
export type DateOrder = (typeof DATE_ORDERS)[number];

/** The scenario keys that movement and sites share. A key left out means `auto`, or none. */
export interface FileSettings {
  readonly file: string | null;
  readonly coordinates?: Coordinates | 'auto';
  readonly columns?: string | null;
  readonly decimal?: DecimalMark | 'auto';
}

export interface MovementSettings extends FileSettings {
  readonly time_unit?: TimeUnit | 'auto';
  readonly date_order?: DateOrder | 'auto';
  readonly max_gap_s?: number | null;
}

export interface SiteSettings extends FileSettings {
  readonly area?: string | null;
}

export type Section = 'movement' | 'sites';

/** An option as a message names it: its flag, then its scenario key. */
export function optionName(section: Section, key: keyof MovementSettings | keyof SiteSettings): string {
  const flag = key.replace(/_s$/, '').replaceAll('_', '-');
  return `--${section === 'sites' ? 'site-' : ''}${flag} (${section}.${key})`;
}
