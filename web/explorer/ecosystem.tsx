import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useQuery } from './api';
import { amount, clip, day, number, plain } from './format';
import { Await, DidLink, Empty, Facts, Initial, Section, Tag, Verdict } from './parts';
import { PermissionTree } from './permissions';
import { Link, useTitle } from './route';
import type { EcosystemName, TrustStatus } from './types';

interface Schema {
  id: string;
  title: string | null;
  description: string | null;
  ecsType: string | null;
  vtjscId: string;
  jsonSchema: unknown;
}

interface Framework {
  version: number;
  activeSince: string | null;
  documents: { url: string; language: string; digestSri: string; digestMatches: boolean | null }[];
}

interface Ecosystem extends EcosystemName {
  aka: string | null;
  registry: string;
  archived: boolean;
  confirmed: boolean;
  trust: { trustStatus: TrustStatus } | null;
  totals: { deposit: string; issuedCount: number; verifiedCount: number };
  governanceFramework: Framework | null;
  schemas: { totalCount: number; edges: { node: Schema }[] };
}

const ECOSYSTEM = `query($id: ID) { ecosystems(filter: {trustRegistryId: $id}, first: 1) { edges { node {
  trustRegistryId did name aka registry archived confirmed trust { trustStatus }
  totals { deposit issuedCount verifiedCount }
  governanceFramework { version activeSince documents { url language digestSri digestMatches } }
  schemas(first: 500) { totalCount edges { node { id title description ecsType vtjscId jsonSchema } } } } } } }`;

function Governance({ framework }: { framework: Framework | null }): JSX.Element {
  if (!framework) return <Empty>It has no active governance framework.</Empty>;
  return (
    <ul class="card rows">
      <li>Version {framework.version}{framework.activeSince && `, active since ${day(framework.activeSince)}`}</li>
      {framework.documents.map(({ url, language, digestSri, digestMatches }) => (
        <li>
          <div>
            {digestMatches === null ? <Tag tone="open">Cannot be fetched</Tag>
              : <Tag tone={digestMatches ? 'good' : 'bad'}>{digestMatches ? 'Digest matches' : 'Digest does not match'}</Tag>}{' '}
            <code>{url}</code> <small><bdi>{language}</bdi></small>
          </div>
          <small><code>{digestSri}</code></small>
        </li>
      ))}
    </ul>
  );
}

function SchemaCard({ schema, isChosen }: { schema: Schema; isChosen: boolean }): JSX.Element {
  const [open, setOpen] = useState(isChosen);
  return (
    <details class="card schema" open={open} onToggle={event => setOpen(event.currentTarget.open)}>
      <summary>
        <strong><bdi>{clip(schema.title ?? 'Untitled', 120)}</bdi></strong> <small>no. {schema.id}</small>{' '}
        {schema.ecsType && <Tag tone="good">Essential: {plain(schema.ecsType)}</Tag>}
      </summary>
      {open && (
        <>
          {schema.description && <p dir="auto">{clip(schema.description, 2000)}</p>}
          <Facts rows={[
            ['Cited as', <code>{schema.vtjscId}</code>],
            ['Holders', <Link to={{ schema: schema.id }}>Services with this credential</Link>],
            ['Definition', (
              <details>
                <summary>JSON Schema</summary>
                <pre>{clip(JSON.stringify(schema.jsonSchema, null, 2), 50_000)}</pre>
              </details>
            )],
          ]} />
          <PermissionTree schema={schema.id} />
        </>
      )}
    </details>
  );
}

function Summary({ ecosystem }: { ecosystem: Ecosystem }): JSX.Element {
  const { did, confirmed, totals, trustRegistryId } = ecosystem;
  return (
    <section class={`card proof ${confirmed ? 'quiet' : 'open'}`} aria-label="Ecosystem">
      <div class="verdict">
        <Tag tone="quiet">Ecosystem</Tag>
        {ecosystem.archived && <Tag tone="open">Archived</Tag>}
        {!confirmed && <Tag tone="open">Unconfirmed</Tag>}
        <span>{confirmed ? 'Its DID has vouched for its schemas.' : 'Anyone can name a DID in a trust registry. This DID has not vouched for any schema here.'}</span>
      </div>
      <div class="heading">
        <Initial of="◈" />
        <h1><bdi>{clip(ecosystem.name ?? 'Unnamed', 200)}</bdi></h1>
      </div>
      <Facts rows={[
        ['DID', <><DidLink did={did} /> {ecosystem.trust && <Verdict status={ecosystem.trust.trustStatus} />}</>],
        ['Also known as', ecosystem.aka && <code>{ecosystem.aka}</code>],
        ['Trust registry', <>no. {trustRegistryId} on <code>{ecosystem.registry}</code></>],
        ['Deposits', amount(totals.deposit)],
        ['Credentials', `${number(totals.issuedCount)} issued, ${number(totals.verifiedCount)} verified`],
        ['Members', <Link to={{ member: trustRegistryId }}>Services in this ecosystem</Link>],
      ]} />
    </section>
  );
}

export function EcosystemPage({ id, schema }: { id: string; schema?: string }): JSX.Element {
  const answer = useQuery<{ ecosystems: { edges: { node: Ecosystem }[] } }>(ECOSYSTEM, { id });
  const ecosystem = answer.data?.ecosystems.edges[0]?.node;
  useTitle(ecosystem?.name ?? 'Ecosystem');
  return (
    <Await answer={answer}>
      {() => !ecosystem ? <><h1>No such ecosystem</h1><Empty>There is no trust registry {id}.</Empty></> : (
        <>
          <Summary ecosystem={ecosystem} />
          <Section title="Governance framework"><Governance framework={ecosystem.governanceFramework} /></Section>
          <Section title="Schemas and permissions">
            {ecosystem.schemas.totalCount === 0 && <Empty>It has no schemas.</Empty>}
            {ecosystem.schemas.edges.map(({ node }, i) => (
              <SchemaCard key={node.id} schema={node} isChosen={schema ? node.id === schema : i === 0} />
            ))}
          </Section>
        </>
      )}
    </Await>
  );
}
