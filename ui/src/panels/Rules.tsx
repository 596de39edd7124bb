import { project } from '../state/project';
import { asksForRules, readPriceBook, startFromRules, writePriceBook } from '../state/settings';
import { startup } from '../state/shell';

/** The first question to a new fibre project. */
export function RulesQuestion() {
  if (!asksForRules.value || project.value.job !== 'ftth') return null;
  return (
    <section class="card stack tight" aria-label="Rules">
      <h3>What kind of network is it?</h3>
      {startup.rules.map(({ name, title }) => (
        <button onClick={() => startFromRules(name)}>{title}</button>
      ))}
      <small>Each is a set of example prices and rules, which you can change under Settings.</small>
    </section>
  );
}

export function RulesChoice() {
  if (project.value.job !== 'ftth') return null;
  return (
    <select
      aria-label="Start from rules"
      value=""
      onChange={({ currentTarget }) => startFromRules(currentTarget.value).finally(() => (currentTarget.value = ''))}
    >
      <option value="">Replace the settings with a set of rules…</option>
      {startup.rules.map(({ name, title }) => (
        <option value={name}>{title}</option>
      ))}
    </select>
  );
}

export function PriceBook() {
  if (project.value.job !== 'ftth') return null;
  return (
    <div class="row">
      <button onClick={readPriceBook}>Read a price book</button>
      <button onClick={writePriceBook}>Save prices as a book</button>
    </div>
  );
}
