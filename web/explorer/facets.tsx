import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useQuery } from './api';
import { countryName, number, plain } from './format';
import { Link, type Route } from './route';
import type { EcosystemName } from './types';

interface Counts {
  countries: { value: string; count: number }[];
  serviceTypes: { value: string; count: number }[];
  ecosystems: { ecosystem: EcosystemName; count: number }[];
  schemas: { schema: { id: string; title: string | null; ecsType: string | null }; count: number }[];
}

const COUNTS = `query($filter: ServiceFilter) { services(filter: $filter) { facets {
  countries { value count } serviceTypes { value count }
  ecosystems { ecosystem { trustRegistryId did name } count }
  schemas { schema { id title ecsType } count } } } }`;

const FILTERS = ['verdict', 'network', 'country', 'type', 'member', 'schema'];
const SHOWN = 6;

export const countFilters = (route: Route): number => FILTERS.filter(name => route[name]).length;

/** The ServiceFilter that a URL stands for. */
export function filterOf(route: Route): Record<string, unknown> {
  return {
    text: route.q?.trim() || undefined,
    trustStatus: route.verdict ? [route.verdict] : undefined,
    production: route.network ? route.network === 'production' : undefined,
    location: route.country ? { country: route.country } : undefined,
    serviceType: route.type,
    trustRegistryId: route.member,
    credentials: route.schema ? [{ schemaId: route.schema }] : undefined,
  };
}

interface Choice {
  value: string;
  label: string;
  count?: number;
}

function Facet(props: { title: string; name: string; route: Route; choices?: Choice[] }): JSX.Element | null {
  const { title, name, route, choices = [] } = props;
  const [all, setAll] = useState(false);
  const chosen = route[name];
  const shown = choices.filter((choice, i) => all || i < SHOWN || choice.value === chosen);
  if (chosen && !shown.some(choice => choice.value === chosen)) shown.push({ value: chosen, label: chosen });
  if (!shown.length) return null;
  return (
    <div role="group" aria-label={title}>
      <h2>{title}</h2>
      {shown.map(({ value, label, count }) => (
        <Link
          key={value}
          to={{ ...route, [name]: value === chosen ? undefined : value }}
          aria-current={value === chosen ? 'true' : undefined}
        >
          <bdi>{label}</bdi> {count !== undefined && <small>{number(count)}</small>}
        </Link>
      ))}
      {shown.length < choices.length && (
        <button type="button" onClick={() => setAll(true)}>{choices.length - shown.length} more</button>
      )}
    </div>
  );
}

const choicesOf = (...values: string[]): Choice[] => values.map(value => ({ value, label: plain(value) }));

/** The counts read every match, so they are asked for apart from the results. */
export function Facets({ route }: { route: Route }): JSX.Element {
  const [open, setOpen] = useState(() => matchMedia('(min-width: 48rem)').matches);
  const answer = useQuery<{ services: { facets: Counts } }>(COUNTS, { filter: filterOf(route) });
  const counts = answer.error ? undefined : answer.data?.services.facets;
  const active = countFilters(route);
  return (
    <details class="facets" open={open} onToggle={event => setOpen(event.currentTarget.open)}>
      <summary>Filters{active > 0 && ` (${active})`}</summary>
      {active > 0 && <Link class="clear" to={{ q: route.q }}>Clear all</Link>}
      <Facet title="Verdict" name="verdict" route={route} choices={choicesOf('TRUSTED', 'PARTIAL', 'UNTRUSTED')} />
      <Facet title="Network" name="network" route={route} choices={choicesOf('Production', 'Test').map(choice => ({ ...choice, value: choice.value.toLowerCase() }))} />
      <Facet title="Country" name="country" route={route}
        choices={counts?.countries.map(each => ({ ...each, label: countryName(each.value) }))} />
      <Facet title="Type" name="type" route={route}
        choices={counts?.serviceTypes.map(each => ({ ...each, label: plain(each.value) }))} />
      <Facet title="Ecosystem" name="member" route={route}
        choices={counts?.ecosystems.map(({ ecosystem, count }) => ({
          value: ecosystem.trustRegistryId, label: ecosystem.name ?? ecosystem.did, count,
        }))} />
      <Facet title="Credential" name="schema" route={route}
        choices={counts?.schemas.filter(each => !each.schema.ecsType).map(({ schema, count }) => ({
          value: schema.id, label: schema.title ?? `Schema ${schema.id}`, count,
        }))} />
    </details>
  );
}
