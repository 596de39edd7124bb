/** Times 20 edits in the real window, each from the edit to the new design drawn: `live.js ARCHITECTURE LAYER...`. */

import { join, resolve } from 'node:path';
import { App, command, temporaryFolder } from '../tests/window/app.js';
import { readLayer } from '../tests/window/layers.js';

/** Runs in the page: notes the time of the last click or key, and when the map next shows another design. */
function watch() {
  const timing = (window.timing = {});
  const map = document.querySelector('[data-bounds]');
  const start = () => Object.assign(timing, { start: performance.now(), design: map.dataset.design, end: 0 });
  for (const event of ['mouseup', 'change']) addEventListener(event, start, true);
  const end = () => !timing.end && map.dataset.design !== timing.design && (timing.end = performance.now());
  new MutationObserver(end).observe(map, { attributeFilter: ['data-design'] });
}

const [architecture, ...layers] = process.argv.slice(2);
const home = temporaryFolder();
const [project, design] = ['town.toml', 'town.gpkg'].map((name) => join(home, name));
const inputs = ['roads', 'buildings', 'hubs'].map((role, index) => `--${role}=${resolve(layers[index])}`);
await command(
  'ftth',
  ...inputs,
  `--set=architecture=${architecture}`,
  '--effort=fast',
  `--out=${design}`,
  `--save-project=${project}`,
);
const drops = await readLayer(design, 'drops');
const app = await App.start(home, [project], { live: true });

const withTool = (name, end) => async (drop) => {
  await app.click('Close the selection');
  await app.click(name);
  await app.clickMap(drop.coordinates.at(end));
};
let price = 50;
const KINDS = {
  'Forbid a street': withTool('Forbid a route', 0),
  'Exclude a building': withTool('Exclude a building', -1),
  'Correct the homes': () => app.type('Correct the homes', '4'),
  'Change a price': () => app.type('prices.trench_per_m', String(++price)),
  [architecture === 'pon' ? 'Pin a terminal' : 'Force a street']: withTool(
    architecture === 'pon' ? 'Pin a terminal' : 'Force a route',
    0,
  ),
};

try {
  await app.design();
  await app.click('Settings');
  await app.evaluate(watch);
  const times = [];
  for (let edit = 0; edit < 20; edit++) {
    const [kind, make] = Object.entries(KINDS)[edit % 5];
    const drop = drops[Math.floor(((edit + 0.5) / 20) * drops.length)];
    await app.click('Select');
    await app.find(String(drop.premise));
    await make(drop);
    // The page answers, since asking it again and again would take time from the design.
    const took = await app.driver.executeAsyncScript((answer) => {
      const timer = setInterval(
        () => window.timing.end && (clearInterval(timer), answer(window.timing.end - window.timing.start)),
        100,
      );
    });
    console.log(`${kind.padEnd(22)}${(took / 1000).toFixed(2)} s`);
    times.push(took);
    await app.settle();
  }
  times.sort((a, b) => a - b);
  console.log(`${'Median'.padEnd(22)}${((times[9] + times[10]) / 2000).toFixed(2)} s`);
} finally {
  await app.quit();
}
