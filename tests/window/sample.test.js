import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { App, ROOT, command, temporaryFolder, toNumber } from './app.js';
import { acceptDialog, dropFiles, until } from './desktop.js';
import { readLayer, sum } from './layers.js';

describe('the samples', () => {
  const home = temporaryFolder();
  const file = (name) => join(home, name);
  const requests = [];
  const tileServer = createServer((request, response) => {
    requests.push(request.url);
    response.writeHead(200, { 'Content-Type': 'image/png', 'Access-Control-Allow-Origin': '*' });
    response.end(readFileSync(join(ROOT, 'src-tauri/icons/icon.png')));
  });
  let app, demo, address;

  before(async () => {
    await once(tileServer.listen(0, '127.0.0.1'), 'listening');
    address = `http://127.0.0.1:${tileServer.address().port}`;
    for (const folder of ['bin', 'app', 'command']) mkdirSync(file(folder));
    writeFileSync(file('bin/qgis'), `#!/bin/sh\nprintf %s "$1" > "${file('opened')}"\n`, { mode: 0o755 });
    demo = await command('demo', '--out', file('demo.gpkg'));
    app = await App.start(home, ['--sample', 'ftth'], { PATH: `${file('bin')}:${process.env.PATH}` });
  });
  after(async () => {
    await app.quit();
    tileServer.close();
  });

  it('opens Kotka already designed, as the command designs it', async () => {
    assert.equal(toNumber(await app.text('#total')), Math.round(demo.cost.total));
    assert.match(await app.text('.credit'), /OpenStreetMap contributors/);
    await app.screenshot('sample');
  });

  it('draws the trenches, and hides them on request', async () => {
    assert.ok((await app.pixelsOf([0, 114, 178])) > 3000);
    await app.click('Trenches');
    assert.ok((await app.pixelsOf([0, 114, 178])) < 300);
    await app.click('Trenches');
  });

  it('writes the files that the command writes, in every format', async () => {
    await app.click('Export');
    await app.screenshot('export');
    const offered = await app.evaluate(() =>
      [...document.querySelectorAll('.formats button')].map((button) => button.ariaLabel.split('.')[1]),
    );
    assert.deepEqual(offered.toSorted(), ['csv', 'dxf', 'geojson', 'gpkg', 'html', 'kml', 'shp', 'xlsx']);
    await app.click('Cancel');
    for (const extension of offered) {
      await app.export(file(`app/as-${extension}.${extension}`));
      await app.message(/Wrote/);
      await command('demo', '--method', 'dijkstra', '--out', file(`command/as-${extension}.${extension}`));
    }
    assert.deepEqual(readdirSync(file('app')), readdirSync(file('command')));
    const trenches = await readLayer(file('app/as-shp_trenches.shp'), 'as-shp_trenches');
    assert.ok(Math.abs(sum(trenches, 'length_m') - demo.length_m.trench) < 1);
  });

  it('asks before replacing the files of a format that has several', async () => {
    const written = () => statSync(file('app/as-shp_trenches.shp')).mtimeMs;
    const earlier = written();
    await app.export(file('app/as-shp.shp'));
    await acceptDialog('Replace the file');
    await app.message(/Wrote/);
    assert.ok(written() > earlier);
  });

  it('hands QGIS a project with the design', async () => {
    await app.click('Export');
    await app.click('Open in QGIS');
    const project = await until('QGIS to start', () => readFileSync(file('opened'), 'utf8'));
    assert.ok(project.endsWith('.qgs') && existsSync(project));
    assert.equal(
      Math.round(sum(await readLayer(project.replace(/qgs$/, 'gpkg'), 'bom'), 'cost')),
      Math.round(demo.cost.total),
    );
    await app.message(/QGIS is opening/);
  });

  it('lets the page reach neither a server nor Tauri’s own commands', async () => {
    const outcomes = await app.driver.executeAsyncScript((url, answer) => {
      const attempts = [fetch(url), window.__TAURI_INTERNALS__.invoke('plugin:app|version')];
      Promise.allSettled(attempts).then((all) => answer(all.map(({ status }) => status)));
    }, address);
    assert.deepEqual([outcomes, requests], [['rejected', 'rejected'], []]);
  });

  it('fetches a basemap only when asked to', async () => {
    assert.equal(await (await app.control('Online basemap')).isSelected(), false);
    await app.click('Choose the basemap');
    await app.screenshot('basemap');
    // The field starts with a public server's address, which a test must never call.
    await app.choose('Tile address', `${address}/{z}/{x}/{y}.png`);
    assert.equal(await app.value('Tile address'), `${address}/{z}/{x}/{y}.png`);
    await app.click('Show the basemap');
    const [zoom, x] = (await until('a request for a tile', () => requests[0])).slice(1).split('/').map(Number);
    assert.ok(Math.abs((x / 2 ** zoom) * 360 - 180 - 26.95) < 0.2);
    await app.settle();
    assert.equal(await app.count('.message'), 0);
    await app.click('Online basemap');
  });

  it('starts a project of its own for a town that is dropped on the sample', async () => {
    const town = ['roads', 'buildings'].map((name) => join(ROOT, `fixtures/helsinki/${name}.geojson`));
    await dropFiles(town, () => app.count('.drop-target'));
    await app.text('li[aria-label=Roads]', /2,504 features/);
    assert.equal(await app.text('h1'), 'helsinki');
    assert.equal(await app.count('li.input'), 2);
    await app.click('Close the project');
    await app.click('Don’t save');
  });

  it('opens the sensor sample with its trade-off, and closes a sample without asking', async () => {
    await app.click('Open the sensor sample');
    const { Relays, Sensors } = await app.table('.figures');
    assert.equal(toNumber(await app.text('#total')), 250 * toNumber(Relays));
    assert.match(Sensors, /^(\d+) of \1$/);
    await app.settle();
    assert.ok((await app.count('figure [role=button]')) > 5);
    await app.screenshot('sensors-sample');
    await app.click('Close the project');
    await app.click('Start an empty fibre network');
    await app.text('.map .empty');
    await app.screenshot('empty');
  });
});
