/** The headline figures of a design, as the results and the table of scenarios show them. */

import { compact, decimal, distance, percent, whole } from './format';
import type { Job, Summary } from './types';

const sum = (counts: Record<string, number> = {}) => Object.values(counts).reduce((total, count) => total + count, 0);

export const FIGURES: Record<Job, [title: string, text: (summary: Summary) => string][]> = {
  ftth: [
    ['Per home', ({ cost_per_home }) => whole(cost_per_home)],
    ['Homes', ({ homes }) => `${whole(homes?.connected)} of ${whole(homes?.total)}`],
    ['Trench', ({ length_m }) => distance(length_m?.trench ?? 0)],
    ['Fibre', ({ length_m }) => distance(length_m?.fibre ?? 0)],
  ],
  wsn: [
    ['Relays', ({ relays }) => whole(relays)],
    ['Sensors', ({ sensors }) => `${whole(sensors?.connected ?? 0)} of ${whole(sum(sensors))}`],
    ['Goodput', ({ goodput }) => percent(goodput)],
    ['Delay', ({ delay_ms }) => (delay_ms == null ? '–' : `${decimal(delay_ms)} ms`)],
    ['Lifetime', ({ lifetime }) => compact(lifetime)],
  ],
};
