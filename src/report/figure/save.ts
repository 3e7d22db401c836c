import { mergeConfig, type Config } from 'vega';
import type { StyleName } from '../../core/names.js';
import { resvgFonts } from './fonts.js';
import { pdfOf } from './pdf.js';
import { STYLES, type Style } from './style.js';
import { renderSvg, sizeOf, type FigureSpec } from './svg.js';
import { themeOf } from './theme.js';

const SCHEMA = 'https://vega.github.io/schema/vega-lite/v6.json';
const MOST_FITS = 4;

/** Puts the theme into the specification, so that any Vega-Lite viewer draws the same figure. */
function themed({ title, ...spec }: FigureSpec, style: Style, width: number): FigureSpec {
  const view = { continuousWidth: width, discreteWidth: width };
  const config = mergeConfig(themeOf(style) as Config, (spec.config ?? {}) as Config, { view } as Config);
  return { $schema: SCHEMA, ...(style.titled && title && { title }), ...spec, config } as FigureSpec;
}

/** Draws the figure, and adjusts the width of its plots until they and the axes' text together fill the page. */
async function fitted(given: FigureSpec, style: Style): Promise<{ spec: FigureSpec; svg: string }> {
  const columns = ('columns' in given && given.columns) || 1;
  let { width } = columns > 1 ? style.panel : style.plot;
  for (let fit = 1; ; fit++) {
    const spec = themed(given, style, width);
    const svg = await renderSvg(spec);
    const spare = style.pageWidth === null ? 0 : style.pageWidth - sizeOf(svg).width;
    const change = Math.floor(spare / columns);
    if (change === 0 || fit === MOST_FITS || width + change < style.panel.width / 2) return { spec, svg };
    width += change;
  }
}

/** The contents of a figure's files, by their endings. */
export type FigureFiles = { readonly svg: string } & Readonly<Record<string, string | Uint8Array>>;

/** Gives SVG and PDF, and with `everyFormat` also PNG and the Vega-Lite specification. */
export async function drawFigure(
  given: FigureSpec,
  styleName: StyleName,
  everyFormat = true,
): Promise<FigureFiles> {
  const style = STYLES[styleName];
  const { spec, svg } = await fitted(given, style);
  const vectors = { svg, pdf: await pdfOf(svg, style) };
  if (!everyFormat) return vectors;
  const { Resvg } = await import('@resvg/resvg-js');
  const png = new Resvg(svg, { font: resvgFonts(style), fitTo: { mode: 'zoom', value: style.pngZoom } });
  return { ...vectors, png: png.render().asPng(), 'vl.json': `${JSON.stringify(spec, null, 2)}\n` };
}
