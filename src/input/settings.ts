export type Coordinates = 'metres' | 'degrees';
export type TimeUnit = 's' | 'ms' | 'us' | 'ns' | 'min' | 'h' | 'd';

/** The scenario keys that movement and sites share. A key left out means `auto`, or none. */
export interface FileSettings {
  readonly file: string | null;
  readonly coordinates?: Coordinates | 'auto';
  readonly columns?: string | null;
  readonly decimal?: 'point' | 'comma' | 'auto';
}

export interface MovementSettings extends FileSettings {
  readonly time_unit?: TimeUnit | 'auto';
  readonly date_order?: 'dmy' | 'mdy' | 'auto';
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
