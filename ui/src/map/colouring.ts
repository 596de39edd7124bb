/** The ways of colouring a fibre design's buildings, each with its legend. */

import { money } from '../format';
import type { Colouring } from '../state/view';
import type { Key } from './paint';
import type { Palette } from './palette';

export const COLOURINGS: Record<Colouring, string> = {
  kind: 'kind',
  cabinet: 'cabinet',
  phase: 'phase',
  loss_db: 'optical loss',
  cost_per_home: 'home’s cost',
};

export interface Scale {
  column: Colouring;
  colour: unknown[];
  keys: Key[];
}

/** What the bands are laid round. The mean cost for a home is in the steps of the tiles: two to each doubling. */
interface Extent {
  phases: number;
  budgetDb: number;
  costStep: number;
}

const sequence = ({ blue, orange, green, pink, sky, quiet, yellow }: Palette) => [
  blue,
  orange,
  green,
  pink,
  sky,
  quiet,
  yellow,
];

export function cycle(column: string, colours: Palette) {
  const cycled = sequence(colours);
  const remainder = ['%', ['+', ['to-number', ['get', column]], cycled.length - 1], cycled.length];
  return ['match', remainder, ...cycled.flatMap((colour, index) => [index, colour]), colours.quiet];
}

/** Each band runs up to its limit, and the last has none. */
function bands(column: Colouring, limits: number[], text: (limit: number) => string, colours: Palette): Scale {
  const shades = [colours.blue, colours.sky, colours.yellow, colours.orange, colours.red];
  const steps = limits.flatMap((limit, index) => [limit, shades[index + 1]]);
  const label = (index: number) => (index < limits.length ? `Up to ${text(limits[index] ?? 0)}` : 'More');
  return {
    column,
    colour: ['step', ['-', ['to-number', ['get', column]], 0.01], shades[0], ...steps],
    keys: shades.map((colour, index) => ({ label: label(index), colour, shape: 'dot' })),
  };
}

/** Undefined for the plain colours, by kind. */
export function scaleOf(
  column: Colouring,
  colours: Palette,
  { phases, budgetDb, costStep }: Extent,
): Scale | undefined {
  if (column === 'kind') return undefined;
  if (column === 'loss_db') {
    const limits = [4, 3, 2, 1].map((spare) => Math.floor(budgetDb) - spare);
    return bands(column, limits, (limit) => `${limit} dB`, colours);
  }
  if (column === 'cost_per_home') {
    // A tile's amount is the nearest step, so the limits lie halfway between two.
    const limits = [-1.5, -0.5, 0.5, 2.5].map((steps) => 2 ** ((costStep + steps) / 2));
    return bands(column, limits, (limit) => money(limit), colours);
  }
  const cycled = sequence(colours);
  const label = (index: number) =>
    `Phase ${index + 1}${phases > index + cycled.length ? `, ${index + 1 + cycled.length}…` : ''}`;
  const keys = cycled
    .slice(0, column === 'phase' ? phases : 0)
    .map((colour, index): Key => ({ label: label(index), colour, shape: 'dot' }));
  return { column, colour: cycle(column, colours), keys };
}
