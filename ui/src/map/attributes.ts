/** A design's columns in the planner's words. Any other column is the user's own, and is shown as it is. */

import { compact, distance, inFeet, money, number, percent, whole, words } from '../format';
import type { Row } from '../types';

const withUnit = (unit: string) => (value: number) => `${number(value)} ${unit}`;

const COLUMNS: Record<string, [title: string, text?: (value: number) => string]> = {
  airtime_ms: ['Time on air', withUnit('ms')],
  antenna_dbi: ['Antenna gain', withUnit('dBi')],
  antenna_m: ['Antenna height', (value) => (inFeet.value ? distance(value) : `${number(value)} m`)],
  battery_days: ['Battery life', (value) => `${whole(value)} days`],
  cabinet: ['Cabinet'],
  cables: ['Cables', whole],
  capacity: ['Capacity', whole],
  chosen: ['Chosen'],
  collisions: ['Collisions', percent],
  cost: ['Cost', (value) => money(value)],
  cost_per_home: ['Cost for a home', (value) => money(value)],
  cut_off: ['Cut off if it fails', whole],
  delay_ms: ['Delay', (value) => `${whole(value)} ms`],
  delivery: ['Packets that arrive', percent],
  demand: ['Homes', whole],
  drop_cable_m: ['Drop cable', distance],
  duty_percent: ['Time transmitting', (value) => percent(value / 100)],
  existing: ['Existing'],
  fibres: ['Fibres', whole],
  from_node: ['From node'],
  gateway: ['Gateway'],
  hops: ['Hops'],
  hub: ['Hub'],
  hub_label: ['Label'],
  label: ['Label'],
  laid_m: ['Length with slack', distance],
  lacks_db: ['Signal lacking', withUnit('dB')],
  length_m: ['Length', distance],
  lifetime: ['Lifetime, packets', compact],
  loss_db: ['Optical loss', withUnit('dB')],
  margin_db: ['Margin', withUnit('dB')],
  measured: ['Measured'],
  mount: ['Mounted'],
  node: ['Node'],
  outage: ['Outage', percent],
  phase: ['Phase'],
  ports: ['Ports', whole],
  ports_used: ['Ports in use', whole],
  premise: ['Building'],
  purpose: ['Needed for'],
  queue_load: ['Queue busy', percent],
  route: ['Route'],
  route_m: ['Route to the hub', distance],
  routes: ['Routes'],
  rx_dbm: ['Sensitivity', withUnit('dBm')],
  sensors: ['Sensors served', whole],
  side: ['Side of the street'],
  size: ['Fibres', whole],
  splices: ['Splices', whole],
  split: ['Split', (value) => `1:${value}`],
  splitters: ['Splitters', whole],
  spreading: ['Spreading factor'],
  terminal: ['Terminal'],
  through: ['Through'],
  tier: ['Tier'],
  to_node: ['To node'],
  tubes: ['Tubes', whole],
  tx_dbm: ['Transmit power', withUnit('dBm')],
  unit_price: ['Price', (value) => money(value, undefined, number)],
  used: ['In use', whole],
};

export function describe(column: string, value: Row['values'][string]) {
  if (column === 'kind') return ['Kind', words(String(value))];
  const [title, text] = (Object.hasOwn(COLUMNS, column) && COLUMNS[column]) || [column];
  return [title, text && typeof value === 'number' ? text(value) : String(value)];
}
