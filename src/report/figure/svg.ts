import * as vega from 'vega';
import { compile, type TopLevelSpec } from 'vega-lite';
import { textWidth } from './fonts.js';
import { STYLES } from './style.js';

export type FigureSpec = TopLevelSpec;

// XML forbids these even as references, so one in a user's label would make the whole file unreadable.
// oxlint-disable-next-line no-control-regex
const NOT_XML = /[\u0000-\u0008\u000b\u000c\u000e-\u001f\ufffe\uffff]|\p{Surrogate}/gu;

interface TextItem {
  readonly font?: string;
  readonly fontSize?: number;
  readonly fontWeight?: string | number;
  readonly limit?: number;
}

/** Without a canvas Vega guesses 0.8 em for every character, which misplaces legends and titles. */
function measured(
  { font, fontSize = 11, fontWeight, limit }: TextItem,
  text?: string | number | null,
): number {
  const style = Object.values(STYLES).find((each) => each.font === font) ?? STYLES.screen;
  const width = textWidth(
    String(text ?? '').trim(),
    style,
    fontSize,
    fontWeight === 'bold' || Number(fontWeight) >= 600,
  );
  // Vega cuts text that reaches its limit, so cut text takes no more room than that.
  return Math.min(width, limit !== undefined && limit > 0 ? limit : Infinity);
}

(vega as unknown as { textMetrics: { width: typeof measured } }).textMetrics.width = measured;

function refuse(uri: string): Promise<never> {
  return Promise.reject(new Error(`a figure holds its own data and cannot load ${uri}`));
}

const NO_LOADER: vega.Loader = { load: refuse, sanitize: refuse, http: refuse, file: refuse };

/** Vega numbers clip paths across all views; these ids depend on the figure alone, yet differ between figures on a page. */
function withOwnIds(svg: string): string {
  const ids = /(?<=<(?:clipPath|linearGradient|radialGradient) id="|="url\(#)(?:clip|gradient_)\d+/g;
  let hash = 0;
  for (const character of svg.replace(ids, '')) hash = (Math.imul(hash, 31) + character.charCodeAt(0)) >>> 0;
  const order = [...new Set(svg.match(ids))];
  return svg.replace(ids, (id) => `f${hash.toString(36)}-${order.indexOf(id)}`);
}

/** The data must be inline. */
export async function renderSvg(spec: FigureSpec): Promise<string> {
  // Vega marks the rows that it is given, so it gets a copy.
  const { spec: compiled } = compile(structuredClone(spec));
  const problems: unknown[] = [];
  const logger = vega.logger(vega.Error, undefined, (_method, _level, [problem]) => problems.push(problem));
  const view = new vega.View(vega.parse(compiled), { renderer: 'none', loader: NO_LOADER, logger });
  try {
    const svg = await view.toSVG();
    // Vega would only log the error, and leave the figure blank.
    if (problems.length > 0) throw problems[0];
    return `${withOwnIds(svg.replace(NOT_XML, '?'))}\n`;
  } finally {
    view.finalize();
  }
}

export function sizeOf(svg: string): { width: number; height: number } {
  const [, width, height] = /width="([\d.]+)" height="([\d.]+)"/.exec(svg)!.map(Number);
  return { width, height };
}
