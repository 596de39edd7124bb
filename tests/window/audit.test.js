import assert from 'node:assert/strict';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import { App, ROOT, command, temporaryFolder, toNumber } from './app.js';
import { answerDialog } from './desktop.js';

describe("a contractor's KML", () => {
  const home = temporaryFolder();
  const fixture = (name) => join(ROOT, 'fixtures', name);
  const [kml, project] = [fixture('kotka/received.kml'), join(home, 'kotka.toml')];
  const map = ['--roads', fixture('kotka/roads.shp'), '--buildings', fixture('kotka/buildings.shp')];
  const settings = ['--set=architecture=pon', '--set=solver.effort=fast'];
  let app;

  before(async () => {
    await command('ftth', ...map, ...settings, '--out', join(home, 'kotka.gpkg'), '--save-project', project);
    app = await App.start(home, [project]);
  });
  after(() => app.quit());

  it('is audited as the command audits it', async () => {
    const { audit } = await command('check', kml, ...map, ...settings);
    await app.click('Inputs');
    await app.click('More kinds of layer');
    await app.click('Choose the built network');
    await answerDialog('Choose a design', kml);
    await app.text('.card.input[aria-label="Built network"]', /received.kml/);
    await app.click('Audit it');
    await app.text('#verdict', /than a fresh one for the same homes/);
    assert.equal(await app.text('#verdict'), `${audit.verdict}.`);
    await app.text('[aria-label="Audit"]', /This design is [\d.]+% above it[^]*Where it differs/);
    await app.settle();
    assert.equal(toNumber(await app.text('#total')), Math.round(audit.given_cost));
    await app.screenshot('audit');
  });

  it('is then built on', async () => {
    await app.design();
    await app.text('.sidebar header', /Cost of the new work/);
    assert.equal(await app.count('[aria-label="Audit"]'), 0);
    assert.equal((await app.table('[aria-label="Change order"]')).Removed, '0');
  });
});
