import { capital, money, moneyChange, whole } from '../format';
import { type Scenario, rowsOf, shown } from '../state/scenarios';
import { Note } from '../widgets/basics';
import { Places } from './Places';

const areas = rowsOf(() => (shown.value?.summary.audit ? shown.value.id : undefined), 'audit_areas');
const broken = rowsOf(() => (shown.value?.summary.violations?.length ? shown.value.id : undefined), 'violations');

/** How a given network compares with a fresh design for its homes. */
export function Audit({ scenario }: { scenario: Scenario }) {
  const { audit, violations, currency } = scenario.summary;
  if (!audit) return null;
  const places = areas.value.map(({ at, values }, index) => ({
    at,
    layer: 'audit_areas',
    index,
    text: `${moneyChange(Number(values.difference))}, mostly in ${values.mostly}${values.street ? `, by ${values.street}` : ''}`,
  }));
  const rules = broken.value.map(({ at, values }, index) => ({
    at,
    layer: 'violations',
    index,
    text: `${values.label}: ${values.message}`,
  }));
  return (
    <section class="stack tight" aria-label="Audit">
      <h2>Audit</h2>
      <Note tone={audit.saving > 0 ? 'warn' : 'good'}>
        <strong id="verdict">{audit.verdict}.</strong>
        <small>{audit.proof}.</small>
      </Note>
      {audit.caveats.map((caveat) => (
        <Note tone="warn">{caveat}.</Note>
      ))}
      <table aria-label="Difference by kind of cost">
        <thead>
          <tr>
            <th>Cost</th>
            <th>Given</th>
            <th>Fresh</th>
            <th>More</th>
          </tr>
        </thead>
        <tbody>
          {audit.costs.map(({ category, given, fresh, difference }) => (
            <tr>
              <th scope="row">{capital(category)}</th>
              {[given, fresh, difference].map((amount) => (
                <td>{whole(amount)}</td>
              ))}
            </tr>
          ))}
        </tbody>
        <tfoot>
          <tr>
            <th scope="row">Total</th>
            <td>{whole(audit.given_cost)}</td>
            <td>{whole(audit.fresh_cost)}</td>
            <td>{money(audit.saving, currency)}</td>
          </tr>
        </tfoot>
      </table>
      <div class="folds">
        {places.length > 0 && <Places title="Where it differs" list={places} />}
        {violations?.length ? <Places title="Broken rules" list={rules} /> : null}
      </div>
      {!violations?.length && <small>It breaks no rule.</small>}
    </section>
  );
}
