/** Times each sample in the real window, from launch to its design drawn. */

import { App, temporaryFolder } from '../tests/window/app.js';

function whenDrawn(answer) {
  const isDrawn = () => document.querySelector('#total') && document.querySelector('[data-design]');
  const timer = setInterval(() => isDrawn() && (clearInterval(timer), answer(Date.now())), 50);
}

for (const sample of ['ftth', 'wsn']) {
  const started = Date.now();
  const app = await App.start(temporaryFolder(), ['--sample', sample], { live: true });
  try {
    console.log(
      `${sample.padEnd(6)}${(((await app.driver.executeAsyncScript(whenDrawn)) - started) / 1000).toFixed(2)} s`,
    );
  } finally {
    await app.quit();
  }
}
