import { readdirSync } from 'node:fs';
import { packagePath } from '../../src/core/package.js';

export const PAGES = [
  'README.md',
  ...readdirSync(packagePath('docs'))
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];
