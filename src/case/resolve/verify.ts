import type { OrderStudy, VerifyPlan } from '../check.ts';
import type { Case } from '../schema.ts';
import { quote, suggest } from '../suggest.ts';
import { numberOf, positive, refuse, type Scope } from './scope.ts';

type OrderSource = NonNullable<NonNullable<Case['verify']>['orders']>[number];

export function resolveVerify(scope: Scope, source: Case['verify'] = {}): VerifyPlan {
  const { slow = false, also = [], orders = [] } = source;
  return {
    slow,
    also: also.map((run) => ({ overrides: overridesOf(run.set), slow: run.slow ?? slow })),
    orders: orders.map((order, i) => resolveOrder(scope, { slow, ...order }, `verify.orders.${i}`)),
  };
}

function overridesOf(set: OrderSource['set'] = {}): string[] {
  return Object.entries(set).map(
    ([key, value]) => `${key}=${Array.isArray(value) ? JSON.stringify(value) : value}`,
  );
}

function resolveOrder(scope: Scope, source: OrderSource, key: string): OrderStudy {
  const { vary, atLeast = {}, report = [] } = source;
  if (!Object.hasOwn(scope.parameters, vary)) {
    const remedy = suggest(vary, Object.keys(scope.parameters));
    refuse(`${key}.vary`, `The case has no parameter ${quote(vary)}.`, remedy);
  }
  const values = source.values.map((value) => positive(scope, value, `${key}.values`));
  if (values.length !== 2 || values[0] === values[1]) {
    refuse(`${key}.values`, 'An order needs two different values.', 'Give the coarser first.');
  }
  const errors = [
    ...Object.entries(atLeast).map(([name, least]) => ({
      name,
      atLeast: numberOf(scope, least, `${key}.atLeast`),
    })),
    ...report.map((name) => ({ name })),
  ];
  if (errors.length === 0) refuse(key, 'No error is named.', 'Add atLeast or report.');

  const shared = overridesOf(source.set);
  return {
    slow: source.slow ?? false,
    runs: values.map((value) => [...shared, `parameters.${vary}=${value}`]),
    refinement: Math.max(...values) / Math.min(...values),
    label: [`${vary} = ${values.join(' to ')}`, ...shared].join(', '),
    errors,
  };
}
