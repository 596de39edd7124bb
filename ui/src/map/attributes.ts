/** A design's columns in the planner's words. Any other column is the user's own, and is shown as it is. */

import { compact, distance, number, percent, whole, words } from '../format';
import type { Row } from '../types';

const withUnit = (unit: string) => (value: number) => `${number(value)} ${unit}`;

const COLUMNS: Record<string, [title: string, text?: (value: number) => string]> = {
  antenna_m: ['Antenna height', withUnit('m')],
  cabinet: ['Cabinet'],
  capacity: ['Capacity', whole],
  cost: ['Cost', whole],
  cut_off: ['Cut off if it fails', whole],
  delay_ms: ['Delay', (value) => `${whole(value)} ms`],
  delivery: ['Packets that arrive', percent],
  demand: ['Homes', whole],
  fibres: ['Fibres', whole],
  from_node: ['From node'],
  gateway: ['Gateway'],
  hops: ['Hops'],
  hub: ['Hub'],
  lacks_db: ['Signal lacking', withUnit('dB')],
  length_m: ['Length', distance],
  lifetime: ['Lifetime, packets', compact],
  loss_db: ['Optical loss', withUnit('dB')],
  margin_db: ['Margin', withUnit('dB')],
  node: ['Node'],
  outage: ['Outage', percent],
  premise: ['Building'],
  route: ['Route'],
  route_m: ['Route to the hub', distance],
  sensors: ['Sensors served', whole],
  split: ['Split', (value) => `1:${value}`],
  splitters: ['Splitters', whole],
  to_node: ['To node'],
  tx_dbm: ['Transmit power', withUnit('dBm')],
  unit_price: ['Price', number],
};

export function describe(column: string, value: Row['values'][string]) {
  if (column === 'kind') return ['Kind', words(String(value))];
  const [title, text] = (Object.hasOwn(COLUMNS, column) && COLUMNS[column]) || [column];
  return [title, text && typeof value === 'number' ? text(value) : String(value)];
}
