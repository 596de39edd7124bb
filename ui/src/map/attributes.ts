/** A design's columns in the planner's words. Any other column is the user's own, and is shown as it is. */

import { compact, distance, number, percent, whole, words } from '../format';
import type { Row } from '../types';

const withUnit = (unit: string) => (value: number) => `${number(value)} ${unit}`;

const COLUMNS: Record<string, [title: string, text?: (value: number) => string]> = {
  airtime_ms: ['Time on air', withUnit('ms')],
  antenna_dbi: ['Antenna gain', withUnit('dBi')],
  antenna_m: ['Antenna height', withUnit('m')],
  battery_days: ['Battery life', (value) => `${whole(value)} days`],
  cabinet: ['Cabinet'],
  capacity: ['Capacity', whole],
  chosen: ['Chosen'],
  collisions: ['Collisions', percent],
  cost: ['Cost', whole],
  cut_off: ['Cut off if it fails', whole],
  delay_ms: ['Delay', (value) => `${whole(value)} ms`],
  delivery: ['Packets that arrive', percent],
  demand: ['Homes', whole],
  duty_percent: ['Time transmitting', (value) => percent(value / 100)],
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
  measured: ['Measured'],
  node: ['Node'],
  outage: ['Outage', percent],
  premise: ['Building'],
  queue_load: ['Queue busy', percent],
  route: ['Route'],
  route_m: ['Route to the hub', distance],
  routes: ['Routes'],
  rx_dbm: ['Sensitivity', withUnit('dBm')],
  sensors: ['Sensors served', whole],
  split: ['Split', (value) => `1:${value}`],
  splitters: ['Splitters', whole],
  spreading: ['Spreading factor'],
  to_node: ['To node'],
  tx_dbm: ['Transmit power', withUnit('dBm')],
  unit_price: ['Price', number],
};

export function describe(column: string, value: Row['values'][string]) {
  if (column === 'kind') return ['Kind', words(String(value))];
  const [title, text] = (Object.hasOwn(COLUMNS, column) && COLUMNS[column]) || [column];
  return [title, text && typeof value === 'number' ? text(value) : String(value)];
}
