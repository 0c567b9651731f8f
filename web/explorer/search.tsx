import type { ComponentChildren, JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { usePages } from './api';
import { countFilters, Facets, filterOf } from './facets';
import { clip, count, placeName, plain } from './format';
import { Await, Empty, Initial, Logo, More, Tag, Verdict } from './parts';
import { Link, navigate, type Route, useTitle } from './route';
import { type EcosystemName, PAGE_INFO, type Service, SERVICE_FIELDS } from './types';

type Hit =
  | ({ kind: 'Service' } & Service)
  | ({ kind: 'Ecosystem'; confirmed: boolean } & EcosystemName)
  | { kind: 'CredentialSchema'; id: string; title: string | null; description: string | null; ecosystem: EcosystemName };

const BY_WORDS = `query($text: String!, $after: String) {
  list: search(text: $text, first: 20, after: $after) { ${PAGE_INFO} edges { node { kind: __typename
    ... on Service { ${SERVICE_FIELDS} }
    ... on Ecosystem { trustRegistryId did name confirmed }
    ... on CredentialSchema { id title description ecosystem { trustRegistryId did name } } } } } }`;

const BY_FILTER = `query($filter: ServiceFilter, $after: String) {
  list: services(filter: $filter, orderBy: {field: NAME}, first: 20, after: $after) {
    ${PAGE_INFO} edges { node { kind: __typename ${SERVICE_FIELDS} } } } }`;

const TYPING_PAUSE_MS = 150;

function Row(props: { to: Route; logo: JSX.Element; name: string; tags: ComponentChildren; lines: unknown[] }): JSX.Element {
  return (
    <li class="hit">
      {props.logo}
      <div>
        <Link to={props.to}><bdi>{clip(props.name, 120)}</bdi></Link> {props.tags}
        {props.lines.filter(Boolean).map(line => <p><bdi>{clip(String(line), 200)}</bdi></p>)}
      </div>
    </li>
  );
}

function HitRow({ hit }: { hit: Hit }): JSX.Element {
  if (hit.kind === 'Ecosystem') {
    const tags = <><Tag tone="quiet">Ecosystem</Tag> {!hit.confirmed && <Tag tone="open">Unconfirmed</Tag>}</>;
    return <Row to={{ ecosystem: hit.trustRegistryId }} logo={<Initial of="◈" />} name={hit.name ?? hit.did} tags={tags} lines={[hit.did]} />;
  }
  if (hit.kind === 'CredentialSchema') {
    return (
      <Row to={{ ecosystem: hit.ecosystem.trustRegistryId, schema: hit.id }} logo={<Initial of="≡" />}
        name={hit.title ?? `Schema ${hit.id}`} tags={<Tag tone="quiet">Schema</Tag>}
        lines={[hit.description, hit.ecosystem.name ?? hit.ecosystem.did]} />
    );
  }
  const { trustStatus, production } = hit.trust;
  const tags = <><Verdict status={trustStatus} /> {trustStatus !== 'UNTRUSTED' && !production && <Tag tone="open">Test network</Tag>}</>;
  const facts = [hit.serviceType && plain(hit.serviceType), hit.operator?.name, placeName(hit.location)];
  return (
    <Row to={{ did: hit.did }} logo={<Logo service={hit} />} name={hit.name ?? hit.did} tags={tags}
      lines={[hit.description, facts.filter(Boolean).join(' · ')]} />
  );
}

function Results({ route }: { route: Route }): JSX.Element {
  const text = route.q?.trim();
  const isRanked = text && !countFilters(route);
  const pages = usePages<Hit>(isRanked ? BY_WORDS : BY_FILTER, isRanked ? { text } : { filter: filterOf(route) });
  return (
    <section aria-label="Results" aria-busy={pages.loading}>
      <Await answer={pages}>
        {({ nodes, total }) => (
          <>
            <p class="total" role="status">{count(total, 'result')}</p>
            {total === 0 && <Empty>Nothing matches. Try fewer words or filters, or paste a DID. Untrusted services show only under their own filter.</Empty>}
            {total > 0 && <ul class="card rows">{nodes.map((hit, i) => <HitRow key={'did' in hit ? hit.kind + hit.did + i : i} hit={hit} />)}</ul>}
            <More pages={pages} />
          </>
        )}
      </Await>
    </section>
  );
}

export function SearchPage({ route }: { route: Route }): JSX.Element {
  const [text, setText] = useState(route.q ?? '');
  const timer = useRef<number>();
  useTitle(route.q || 'Search');
  useEffect(() => {
    if (timer.current === undefined) setText(route.q ?? '');
  }, [route.q]);
  useEffect(() => () => clearTimeout(timer.current), []);

  const type = (typed: string): void => {
    setText(typed);
    clearTimeout(timer.current);
    timer.current = setTimeout(() => {
      timer.current = undefined;
      navigate({ ...Object.fromEntries(new URLSearchParams(location.search)), q: typed }, { replace: true });
    }, TYPING_PAUSE_MS);
  };
  const did = /^did:\w+:\S+$/.exec(text.trim())?.[0];
  const submit = (event: Event): void => {
    event.preventDefault();
    if (did) navigate({ did });
  };
  return (
    <>
      <h1>Whom can you trust?</h1>
      <form role="search" onSubmit={submit}>
        <input type="search" aria-label="Search" placeholder="A name, a trade, a place or a DID" autocomplete="off"
          spellcheck={false} value={text} onInput={event => type(event.currentTarget.value)} />
      </form>
      {did ? <p class="card">Look up <Link to={{ did }}><code>{did}</code></Link></p> : (
        <div class="columns">
          <Facets route={route} />
          <Results route={route} />
        </div>
      )}
    </>
  );
}
