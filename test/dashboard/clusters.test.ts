import { expect, test } from 'vitest';
import { makeWorld } from '../../src/environment/world.js';
import { loadScenario } from '../../src/scenario/load.js';
import { dashboardOf } from '../support/dashboard.js';

test("a cell-free network lists only its busy sites, and a user's page marks its cluster", async () => {
  const world = makeWorld(loadScenario('cell-free', { duration_s: 1 }), { movement: null, sites: null });
  const dashboard = await dashboardOf(world, 3);
  const { frame } = dashboard.session.scene.recent;
  const listed = new Set([0, ...frame.cell]);
  expect(new Set(dashboard.session.scene.cells)).toEqual(listed);
  expect(dashboard.screen(150, 44)).toContain(`${100 - listed.size} empty ones hidden`);
  await dashboard.press('Down Enter Enter');
  const { user, cluster } = dashboard.session.scene;
  expect(cluster).toEqual([...frame.cluster.subarray(10 * user, 10 * user + 10)]);
  expect(dashboard.screen(150, 44)).toContain('serves it');
});
