/** The measures that a hold-up curve can follow. */
export const FOLLOWED_NAMES = ['cell-se', 'p5-se', 'min-sinr'] as const;
export type FollowedName = (typeof FOLLOWED_NAMES)[number];

/** How figures look. */
export const STYLE_NAMES = ['screen', 'ieee'] as const;
export type StyleName = (typeof STYLE_NAMES)[number];

/** What `export` writes. */
export const TABLE_NAMES = ['users', 'links', 'cells', 'events'] as const;
export type TableName = (typeof TABLE_NAMES)[number];

/** How a movement file or a site list can be told to be read, besides `auto`. */
export const COORDINATES = ['metres', 'degrees'] as const;
export const DECIMAL_MARKS = ['point', 'comma'] as const;
export const TIME_UNITS = ['s', 'ms', 'us', 'ns', 'min', 'h', 'd', 'hhmmss'] as const;
export const LENGTH_UNITS = ['m', 'km', 'cm', 'mm', 'ft', 'yd', 'mi'] as const;
export const AFTER_LAST = ['stay', 'leave'] as const;
export const DATE_ORDERS = ['dmy', 'mdy'] as const;

/** Whether a scheme is named by its file, as a user's own is. */
export function looksLikeCode(scheme: string): boolean {
  return /[/\\]|\.([cm]?[jt]s|py|m)$/i.test(scheme);
}
