import type { StyleName } from '../../core/names.js';

/** Lengths are in the SVG's units, which a PDF takes as points. */
export interface Style {
  /** The families as CSS lists them. The first is the one that ships with the package. */
  readonly font: string;
  readonly fontFiles: { readonly regular: string; readonly bold: string };
  readonly fontSize: number;
  /** The factor on the sizes of lines, dashes, markers and gaps. */
  readonly scale: number;
  /** The width that the whole figure must have, if any. */
  readonly pageWidth: number | null;
  readonly titled: boolean;
  readonly plot: { readonly width: number; readonly height: number };
  readonly panel: { readonly width: number; readonly height: number };
  /** Pixels of the PNG for each unit. */
  readonly pngZoom: number;
}

export const STYLES: Readonly<Record<StyleName, Style>> = {
  screen: {
    font: 'DejaVu Sans, Verdana, sans-serif',
    fontFiles: {
      regular: 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf',
      bold: 'dejavu-fonts-ttf/ttf/DejaVuSans-Bold.ttf',
    },
    fontSize: 12,
    scale: 1,
    pageWidth: null,
    titled: true,
    plot: { width: 440, height: 280 },
    panel: { width: 280, height: 230 },
    pngZoom: 3,
  },
  ieee: {
    // Tinos has the metrics of Times New Roman, so a viewer that lacks it keeps the layout.
    font: 'Tinos, Times New Roman, Liberation Serif, Times, serif',
    fontFiles: {
      regular: '@expo-google-fonts/tinos/400Regular/Tinos_400Regular.ttf',
      bold: '@expo-google-fonts/tinos/700Bold/Tinos_700Bold.ttf',
    },
    fontSize: 9,
    scale: 0.56,
    // IEEEtran's column is 252 TeX points, or 251.06 of PDF's. Any wider, and it would shrink the text below 9 pt.
    pageWidth: 251,
    titled: false,
    plot: { width: 212, height: 145 },
    panel: { width: 100, height: 100 },
    pngZoom: 300 / 72,
  },
};
