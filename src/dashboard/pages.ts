/** Which panels each page has, at each size. */
import { cellUsers, lastRerun } from './panels/cell-detail.js';
import { cellTable } from './panels/cell-table.js';
import { churnChart, distributionChart, seChart, sinrChart } from './panels/charts.js';
import * as pair from './panels/comparison.js';
import { decayCaption, decayChart, twinChart } from './panels/decay.js';
import { helpPanel, menuPanel, promptLines, promptPanel } from './panels/dialog.js';
import { eventLog, handoverLog } from './panels/events.js';
import { networkMap } from './panels/map.js';
import { rerunPage } from './panels/rerun/page.js';
import { assumptionLines, hintLine, messageLine, timeline, titleLine } from './panels/status.js';
import { contaminatorTable, impairmentHeight, impairmentTable, userHistory } from './panels/user-detail.js';
import type { Panel, Scene } from './scene.js';
import { column, row, type Panels, type Part } from './split.js';

function page(scene: Scene, width: number, height: number): Panels {
  const { header, view, playback } = scene;
  const causes: Part = [impairmentHeight(scene), impairmentTable];
  const roomy = width >= 110 && height >= 30;
  const full = width >= 76 && height >= 16;
  const chartHeight = Math.max(7, Math.round(0.3 * height));
  // A character is about twice as tall as it is wide, so this is about square.
  const mapFor = (mapHeight: number, share: number): Part => [
    Math.min(2 * mapHeight + 4, Math.round(share * width)),
    networkMap,
  ];
  const userRows = Math.min(
    4 + Math.max(header.pilotsPerCell + 1, scene.cellUsers.length),
    height - (roomy ? 12 : 4),
  );

  switch (view.page === 'compare' && playback.otherScheme === null ? 'overview' : view.page) {
    case 'overview': {
      if (!full) return cellTable;
      const topHeight = height - chartHeight;
      const tableHeight = 4 + header.sites.ids.length;
      if (!roomy)
        return row(mapFor(height, 0.35), column(cellTable, [chartHeight, row(sinrChart, churnChart)]));
      const beside = topHeight - tableHeight >= 4 ? column([tableHeight, cellTable], eventLog) : cellTable;
      return column(row(mapFor(topHeight, 0.42), beside), [
        chartHeight,
        row(sinrChart, distributionChart, churnChart),
      ]);
    }
    case 'why':
      return rerunPage(scene, width, height, roomy);
    case 'decay': {
      const curves = column(decayChart, roomy && [chartHeight, twinChart], height >= 12 && [2, decayCaption]);
      return roomy ? row(mapFor(height, 0.35), curves) : curves;
    }
    case 'charts':
      if (width < 60) return column(sinrChart, height >= 10 && churnChart, height >= 20 && distributionChart);
      return column(row(sinrChart, churnChart), height >= 10 && row(distributionChart, seChart));
    case 'compare': {
      const charts = row(pair.seComparison, full && pair.edgeComparison, width >= 50 && pair.churnComparison);
      if (!roomy) return height < 14 ? pair.comparisonTable : column([10, pair.comparisonTable], charts);
      return column(row(pair.ownMap, pair.otherMap), [10, pair.comparisonTable], [chartHeight - 2, charts]);
    }
    case 'cell':
      if (!full) return height < 14 ? cellUsers : column(cellUsers, [4, lastRerun]);
      if (!roomy)
        return column(row(mapFor(height, 0.35), cellUsers), [Math.max(4, height - userRows), lastRerun]);
      return row(mapFor(height, 0.45), column([userRows, cellUsers], [6, lastRerun], eventLog));
    case 'user':
      if (!full)
        return height < 12 ? userHistory : column(userHistory, causes, height >= 18 && contaminatorTable);
      if (!roomy)
        return row(
          mapFor(height, 0.35),
          column([8, userHistory], causes, contaminatorTable, height >= 24 && [4, handoverLog]),
        );
      return row(
        mapFor(height, 0.45),
        column(userHistory, causes, contaminatorTable, row(handoverLog, eventLog)),
      );
  }
}

const oneLine = (panel: Panel): Part => [1, panel];

export function screenPanels(scene: Scene, width: number, height: number): Panels {
  const { dialog, message } = scene.view;
  const asking = dialog?.kind === 'prompt' || message !== null;
  if (height < 7 || width < 24)
    return column(
      [1, asking ? messageLine : titleLine],
      height > 1 && ((canvas) => canvas.remark('too small; q quits')),
    );
  const footer = height >= 14 ? [messageLine, timeline, hintLine] : [asking ? messageLine : hintLine];
  const assumption = height >= 14 ? assumptionLines(scene, width) : [];
  const bodyHeight = height - 1 - assumption.length - footer.length;
  let body = page(scene, width, bodyHeight);
  if (dialog?.kind === 'help') body = (canvas) => helpPanel(canvas, dialog);
  const putBelow = (panel: Panel, lines: number): void => {
    const rest = bodyHeight - lines - 2;
    if (lines > 0) body = rest < 5 ? panel : column(page(scene, width, rest), [lines + 2, panel]);
  };
  if (dialog?.kind === 'menu') putBelow((canvas) => menuPanel(canvas, dialog), dialog.choices.length);
  if (dialog?.kind === 'prompt')
    putBelow((canvas) => promptPanel(canvas, dialog), promptLines(dialog, width).length);
  return column(...[titleLine, ...assumption].map(oneLine), body, ...footer.map(oneLine));
}
