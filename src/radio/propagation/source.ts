/** Where large-scale gains come from. propagation.ts is the built-in source, and docs/code-map.md shows how to add one. */
import type { Indoors } from '../../core/links.js';
import type { Point } from '../../geometry/hex.js';

/** The gains of one user, where it stands now. */
export interface UserGains {
  /** `offset` leads from the cell's mast, or with wrap-around from its nearest image, to the user. */
  gainDb(cell: number, offset: Readonly<Point>): number;
  /** The N(0, 1) shadowing that all the user's links share, if the source has such a thing. */
  readonly commonShadow?: number;
}

/** A source must give the same gains whenever it is asked for the same place, since traces store places and no gains. */
export interface GainSource {
  /** `place` is measured from the layout's centre. With wrap-around it is the image nearest to that. */
  at(place: Readonly<Point>, indoors: Indoors | null): UserGains;
}
