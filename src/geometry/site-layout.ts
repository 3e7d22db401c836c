import { median } from 'simple-statistics';
import type { SiteList } from '../core/inputs.js';
import { boundedArea, type Area, type Layout } from './layout.js';

const OUTLINE_SIDES = 24;

/** The median distance from a site to the next, over at most some hundreds of sites. */
function typicalSpacingM({ xM, yM }: SiteList): number {
  const spacingsM: number[] = [];
  for (let site = 0; site < xM.length; site += Math.ceil(xM.length / 500)) {
    let leastM = Infinity;
    for (let other = 0; other < xM.length; other++) {
      if (other !== site) leastM = Math.min(leastM, Math.hypot(xM[other] - xM[site], yM[other] - yM[site]));
    }
    spacingsM.push(leastM);
  }
  return median(spacingsM);
}

/** Users' own sites. The area is their convex outline, grown by half the usual spacing (`loneSpacingM` for one site). */
export function siteLayout(sites: SiteList, loneSpacingM: number): Layout {
  const { ids, xM, yM } = sites;
  const cells = ids.length;
  const marginM = Math.max(10, (cells > 1 ? typicalSpacingM(sites) : loneSpacingM) / 2);
  const centre = {
    xM: (Math.min(...xM) + Math.max(...xM)) / 2,
    yM: (Math.min(...yM) + Math.max(...yM)) / 2,
  };
  const sides = Array.from({ length: OUTLINE_SIDES }, (_, side) => {
    const angle = (2 * Math.PI * side) / OUTLINE_SIDES;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const reachesM = xM.map((x, site) => (x - centre.xM) * cos + (yM[site] - centre.yM) * sin);
    return { cos, sin, reachM: Math.max(...reachesM) + marginM };
  });
  const radiusM = Math.max(...sides.map((side) => side.reachM)) / Math.cos(Math.PI / OUTLINE_SIDES);
  const area = boundedArea(centre, radiusM, (atXM, atYM) =>
    sides.every(({ cos, sin, reachM }) => (atXM - centre.xM) * cos + (atYM - centre.yM) * sin <= reachM),
  );

  const cellArea = (cell: number): Area => {
    const site = { xM: xM[cell], yM: yM[cell] };
    const rivals = Array.from(xM, (x, other) => ({ x: x - site.xM, y: yM[other] - site.yM }))
      .filter((_, other) => other !== cell)
      .sort((a, b) => a.x * a.x + a.y * a.y - b.x * b.x - b.y * b.y);
    const contains = (atXM: number, atYM: number): boolean =>
      rivals.every(({ x, y }) => 2 * ((atXM - site.xM) * x + (atYM - site.yM) * y) <= x * x + y * y) &&
      area.contains(atXM, atYM);
    // The cell is convex, so it ends before the first circle that lies wholly outside it.
    let reachM = 1;
    while (sides.some(({ cos, sin }) => contains(site.xM + reachM * cos, site.yM + reachM * sin)))
      reachM *= 2;
    return boundedArea(site, 4 * reachM, contains);
  };

  return {
    cells,
    ids,
    mastOf: Int32Array.from(ids.keys()),
    xM,
    yM,
    centre,
    siteDistanceM: null,
    reuseSet: () => 0,
    area,
    cellArea,
    fold: () => {},
  };
}
