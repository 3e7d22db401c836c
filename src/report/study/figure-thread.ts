import type { StyleName } from '../../core/names.js';
import { drawFigure, type FigureFiles } from '../figure/save.js';
import type { FigureSpec } from '../figure/svg.js';

export interface FigureTask {
  readonly spec: FigureSpec;
  readonly style: StyleName;
  readonly everyFormat: boolean;
}

/** Draws one figure. A thread of a study's pool starts from this module. */
export default function draw({ spec, style, everyFormat }: FigureTask): Promise<FigureFiles> {
  return drawFigure(spec, style, everyFormat);
}
