/** Times the real window on a town: `window.js LAYER...`, under a display. See docs/app.md. */

import { resolve } from 'node:path';
import { App, temporaryFolder } from '../tests/window/app.js';
import { until } from '../tests/window/desktop.js';

/** Runs in the page: notes when the search last reported, and the longest wait between two ticks of a timer. */
function watch() {
  const seen = (window.seen = { longestPause: 0 });
  let last = Date.now();
  setInterval(() => {
    const progress = document.querySelector('[aria-label=Progress]');
    if (progress && !seen.solved) seen.longestPause = Math.max(seen.longestPause, Date.now() - last);
    if (/Drawing/.test(progress?.textContent) || document.querySelector('#total')) seen.solved ??= last;
    last = Date.now();
  }, 10);
}

const report = (what, milliseconds) => console.log(`${what.padEnd(44)}${(milliseconds / 1000).toFixed(2)} s`);
const home = temporaryFolder();
const started = Date.now();
const app = await App.start(
  home,
  process.argv.slice(2).map((file) => resolve(file)),
);
try {
  await app.text('li.input', /features/);
  await app.settle();
  report('From launch to the inputs and faults drawn', Date.now() - started);
  await app.evaluate(watch);
  await app.click('Design');
  await until('the design', () => app.count('#total'));
  await app.settle();
  const [drawn, { solved, longestPause }] = [Date.now(), await app.evaluate(() => window.seen)];
  report('From the solver’s end to the design drawn', drawn - solved);
  report('Longest pause of the window while solving', longestPause);
  await app.screenshot('town');
} finally {
  await app.quit();
}
