import { fileName, money, moneyChange, whole, words } from '../format';
import { describeChange } from '../map/attributes';
import { project } from '../state/project';
import { type Scenario, hasTheseInputs, rowsOf, shown } from '../state/scenarios';
import { Places } from './Places';

const KINDS = ['added', 'removed', 'altered'] as const;
// A draft's changes are those of one step on the way, and are not shown.
const rows = rowsOf(() => (shown.value?.summary.changes && !shown.value.draft ? shown.value.id : undefined), 'changes');

function against({ job, from }: Scenario) {
  if (typeof from === 'string') return fileName(from);
  return from === undefined || (job === 'ftth' && project.value.built) ? 'the built network' : 'the design before';
}

/** What a design adds to the one that it starts from, removes and alters. */
export function ChangeOrder({ scenario }: { scenario: Scenario }) {
  const { changes, revision, fresh_saving: saving, currency } = scenario.summary;
  if (!changes || scenario.draft) return null;
  const listed = rows.value.map(({ at, values }, index) => ({
    at,
    layer: 'changes',
    index,
    kind: values.change,
    text: describeChange(values),
  }));
  const figures = [
    ...KINDS.map((kind) => [words(kind), whole(changes[kind])]),
    ['Cost of the changes', moneyChange(changes.cost)],
    // A sensor network's objective need not be money, so there a note says what would be saved.
    ...(scenario.job === 'ftth' && saving != null
      ? [['A fresh design saves', money(Math.max(saving, 0), currency)]]
      : []),
  ];
  return (
    <section class="stack tight" aria-label="Change order">
      <div>
        <h2>Revision {revision}</h2>
        {hasTheseInputs(scenario) && <small>Changes against {against(scenario)}</small>}
      </div>
      <dl class="figures">
        {figures.map(([title, text]) => (
          <div>
            <dt>{title}</dt>
            <dd>{text}</dd>
          </div>
        ))}
      </dl>
      <div class="folds">
        {KINDS.filter((kind) => changes[kind]).map((kind) => (
          <Places key={kind} title={words(kind)} list={listed.filter((change) => change.kind === kind)} />
        ))}
      </div>
    </section>
  );
}
