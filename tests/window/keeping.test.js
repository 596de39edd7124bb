import assert from 'node:assert/strict';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, describe, it } from 'node:test';
import { App, ROOT, command, temporaryFolder, toNumber } from './app.js';
import { answerDialog, run } from './desktop.js';

describe('what the user has stored', () => {
  const home = temporaryFolder();
  const file = (name) => join(home, name);
  const layers = (roads, buildings) => ['--roads', file(roads), '--buildings', file(buildings), '--hub', '0,0'];
  let app;

  async function open(project) {
    app = await App.start(home, [file(project)]);
    await app.text('.workspace');
    await app.settle();
  }

  async function save() {
    await app.click('Save');
    await app.message(/Saved/);
  }

  afterEach(async () => {
    await app?.quit();
    app = undefined;
  });

  it('keeps scenarios whose designs cannot be read, with their files', async () => {
    cpSync(join(ROOT, 'fixtures/format-1'), home, { recursive: true });
    const damaged = file('village.designs/design-2.gpkg');
    writeFileSync(damaged, 'from a later release');
    const scenario = "\n[[scenarios]]\nname = 'Damaged'\nresult = 'village.designs/design-2.gpkg'\n";
    writeFileSync(file('village.toml'), readFileSync(file('village.toml'), 'utf8') + scenario);
    await open('village.toml');
    await app.message(/cannot be read, and is kept as it is/);
    await app.click('Scenarios');
    await app.text('[aria-label="Scenario Damaged"]', /Its design cannot be read/);
    await app.screenshot('undrawn');
    await save();
    const saved = readFileSync(file('village.toml'), 'utf8');
    for (const kept of ['"Half"', 'coverage_percent = 50', '"Damaged"', 'design-1.gpkg', 'design-2.gpkg']) {
      assert.ok(saved.includes(kept), kept);
    }
    assert.equal(readFileSync(damaged, 'utf8'), 'from a later release');
    assert.equal((await command('run', file('village.toml'), '--scenario', 'Half')).job, 'ftth');
  });

  it('starts from the design that the command was given', async () => {
    // The way round by the north is a little longer, and is what the earlier design took.
    writeFileSync(file('ring.csv'), 'wkt\n"LINESTRING (-50 0,400 0)"\n"LINESTRING (0 0,200 60,400 0,500 0)"\n');
    writeFileSync(file('house.csv'), 'x,y\n500,10\n');
    const job = ['ftth', ...layers('ring.csv', 'house.csv'), '--crs', 'local'];
    const fresh = await command(...job, '--out', file('fresh.gpkg'));
    await command(...job, '--forbid-route', '200,0', '--out', file('earlier.gpkg'));
    const from = ['--from', file('earlier.gpkg'), '--save-project', file('ring.toml')];
    const { cost } = await command(...job, ...from, '--out', file('again.gpkg'));
    assert.ok(cost.total > fresh.cost.total + 100);
    await open('ring.toml');
    assert.equal(await app.design(), Math.round(cost.total));
    await save();
    assert.equal((await command('run', file('ring.toml'))).cost.total, cost.total);
  });

  it('takes its prices from a price book, and writes them as one', async () => {
    writeFileSync(file('book.csv'), 'code,item,price\nT1,trench,30\nD1,drop,10\nF1,fibre,0\n');
    const outputs = ['--out', file('booked.gpkg'), '--save-project', file('booked.toml')];
    const first = await command('ftth', ...layers('ring.csv', 'house.csv'), '--crs', 'local', ...outputs);
    await open('booked.toml');
    await app.click('Settings');
    await app.click('Read a price book');
    await answerDialog('Choose a price book', file('book.csv'));
    await app.message(/prices are taken from the book/);
    await app.click('Save prices as a book');
    await answerDialog('Save the price book', file('saved.xlsx'));
    await app.message(/Saved .*saved\.xlsx/);
    await app.screenshot('price-book');
    const expected = Math.round(30 * first.length_m.trench + 10 * 10);
    assert.equal(await app.design(), expected);
    const again = await command('run', file('booked.toml'), '--price-book', file('saved.xlsx'), '--overwrite');
    assert.equal(Math.round(again.cost.total), expected);
  });

  it('notices a changed .dbf', async () => {
    writeFileSync(file('flats.csv'), 'WKT,homes\nPOINT (500 10),17\n');
    await run('ogr2ogr', ['-oo', 'KEEP_GEOM_COLUMNS=NO', file('flats.shp'), file('flats.csv')]);
    const outputs = ['--out', file('flats.gpkg'), '--save-project', file('flats.toml')];
    await command('ftth', ...layers('ring.csv', 'flats.shp'), '--crs', 'local', ...outputs);
    await open('flats.toml');
    const before = await app.design();
    await app.text('[aria-label=Assumed]', /homes from "homes"/);
    await app.screenshot('assumed');
    writeFileSync(file('flats.dbf'), readFileSync(file('flats.dbf'), 'latin1').replace(' 17 ', ' 97 '), 'latin1');
    await app.evaluate(() => globalThis.dispatchEvent(new Event('focus')));
    await app.text('main', /The project has changed since this design/);
    await app.design();
    // 80 more fibres of 500 m, at 0.03.
    assert.ok(toNumber(await app.text('#total')) >= before + 1200);
  });
});
