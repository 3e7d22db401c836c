import { createRequire } from 'node:module';
import { buffer } from 'node:stream/consumers';
import PdfDocument from 'pdfkit';
import { fontOf } from './fonts.js';
import type { Style } from './style.js';
import { sizeOf } from './svg.js';

interface SvgOptions {
  readonly assumePt: boolean;
  readonly width: number;
  readonly height: number;
  readonly fontCallback: (family: string, bold: boolean) => string;
}

/** The package has no types. */
const drawSvg = createRequire(import.meta.url)('svg-to-pdfkit') as (
  document: PDFKit.PDFDocument,
  svg: string,
  x: number,
  y: number,
  options: SvgOptions,
) => void;

/** A vector PDF with the font embedded. Its date is fixed, so that the same figure gives the same bytes. */
export function pdfOf(svg: string, style: Style): Promise<Buffer> {
  const { width, height } = sizeOf(svg);
  const pageWidth = Math.max(width, style.pageWidth ?? 0);
  const document = new PdfDocument({
    size: [pageWidth, height],
    font: '',
    pdfVersion: '1.4',
    info: { Creator: 'pilotdrift', CreationDate: new Date(0) },
  });
  // pdfkit takes an open font, though its types do not say so.
  for (const bold of [false, true])
    document.registerFont(String(bold), fontOf(style, bold) as unknown as Buffer);
  drawSvg(document, svg, (pageWidth - width) / 2, 0, {
    assumePt: true,
    width,
    height,
    fontCallback: (_family, bold) => String(bold),
  });
  document.end();
  return buffer(document);
}
