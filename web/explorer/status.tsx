import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useChanges, usePages, useQuery } from './api';
import { count, number, plain, time } from './format';
import { Await, Changes, DidLink, Empty, Facts, Live, More, Section, Tag } from './parts';
import { useTitle } from './route';
import { type Change, PAGE_INFO } from './types';

interface Registry {
  id: string;
  production: boolean;
  reachable: boolean;
  blockHeight: number | null;
  indexerBlockHeight: number | null;
}

interface Status {
  ready: boolean;
  changeCursor: string | null;
  progress: { stage: string; done: number; total: number } | null;
  registries: Registry[];
}

interface Resource {
  url: string;
  kind: string;
  did: string | null;
  error: string;
  lastGoodCopyInUse: boolean;
  nextRetryAt: string | null;
}

const STATUS = `{ status { ready changeCursor progress { stage done total }
  registries { id production reachable blockHeight indexerBlockHeight } } }`;

const FAILING = `query($after: String) { list: reattemptableResources(first: 20, after: $after) {
  ${PAGE_INFO} edges { node { url kind did error lastGoodCopyInUse nextRetryAt } } } }`;

const MOST_CHANGES = 20;

function RegistryCard({ registry }: { registry: Registry }): JSX.Element {
  const { blockHeight: height, indexerBlockHeight: tip } = registry;
  return (
    <article class="card">
      <h3>
        <code>{registry.id}</code> <Tag tone="quiet">{registry.production ? 'Production' : 'Test network'}</Tag>{' '}
        {!registry.reachable && <Tag tone="bad">Indexer unreachable</Tag>}
      </h3>
      <div class="figures">
        <Facts rows={[
          ['Committed block', height === null ? 'None yet' : number(height)],
          ['Indexer’s block', tip === null ? 'Unknown' : number(tip)],
          ['Lag', height === null || tip === null ? '–' : count(tip - height, 'block')],
        ]} />
      </div>
    </article>
  );
}

function Failing(): JSX.Element {
  const pages = usePages<Resource>(FAILING, {}, 3000);
  return (
    <Await answer={pages}>
      {({ nodes, total }) => !total ? <Empty>No document is waiting to be fetched again.</Empty> : (
        <>
          <p class="total">{count(total, 'URL')}</p>
          <ul class="card rows">
            {nodes.map(resource => (
              <li key={resource.url}>
                <div>
                  <Tag tone="quiet">{plain(resource.kind)}</Tag> <code>{resource.url}</code>{' '}
                  {resource.lastGoodCopyInUse && <Tag tone="open">Last good copy in use</Tag>}
                </div>
                <small>
                  {resource.error}{resource.nextRetryAt && ` · next try ${time(resource.nextRetryAt)}`}
                  {resource.did && <> · <DidLink did={resource.did} /></>}
                </small>
              </li>
            ))}
          </ul>
          <More pages={pages} />
        </>
      )}
    </Await>
  );
}

export function StatusPage(): JSX.Element {
  useTitle('Status');
  const answer = useQuery<{ status: Status }>(STATUS, {}, 1000);
  const [changes, setChanges] = useState<Change[]>([]);
  const live = useChanges([], answer.data?.status.changeCursor ?? undefined,
    change => setChanges(last => [change, ...last].slice(0, MOST_CHANGES)));
  return (
    <>
      <h1>Status <Live connected={live} /></h1>
      <Await answer={answer}>
        {({ status: { ready, progress, registries } }) => (
          <>
            {(!ready || progress) && (
              <label class="card progress">
                {ready ? 'A large change is under way' : 'The first sync is under way'}
                {progress && `: ${number(progress.done)} of ${number(progress.total)} ${progress.stage}`}
                {progress ? <progress value={progress.done} max={progress.total} /> : <progress />}
              </label>
            )}
            <Section title="Registries">
              {registries.length === 0 && <Empty>No ingestor has started yet.</Empty>}
              {registries.map(registry => <RegistryCard key={registry.id} registry={registry} />)}
            </Section>
            {ready && <Section title="Failing resources"><Failing /></Section>}
            <Section title="Verdict changes">
              {changes.length ? <Changes changes={changes} named /> : <Empty>None since this page was opened.</Empty>}
            </Section>
          </>
        )}
      </Await>
    </>
  );
}
