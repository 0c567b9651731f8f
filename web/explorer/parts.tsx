// What several pages have in common.
import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Answer, Pages } from './api';
import { number, plain, time } from './format';
import { Link } from './route';
import type { Change, Service, TrustStatus } from './types';

export type Tone = 'good' | 'open' | 'bad' | 'quiet';

export const TONES = { TRUSTED: 'good', PARTIAL: 'open', UNTRUSTED: 'bad' } as const;

export function Tag({ tone, children }: { tone: Tone; children: ComponentChildren }): JSX.Element {
  return <span class={`tag ${tone}`}>{children}</span>;
}

export function Verdict({ status }: { status: TrustStatus | null }): JSX.Element {
  return status ? <Tag tone={TONES[status]}>{plain(status)}</Tag> : <Tag tone="quiet">Not tracked</Tag>;
}

export function Live({ connected }: { connected: boolean }): JSX.Element {
  return <span class={connected ? 'live on' : 'live'}>{connected ? 'Live' : 'Not live'}</span>;
}

/** A logo on another host is not loaded: that host would learn who is looking. */
export function Logo({ service }: { service: Service }): JSX.Element {
  const [broken, setBroken] = useState(false);
  const trusted = service.trust.trustStatus !== 'UNTRUSTED';
  if (trusted && !broken && service.logoUrl?.startsWith('/v1/logo?')) {
    return <img class="logo" src={service.logoUrl.slice(1)} alt="" onError={() => setBroken(true)} />;
  }
  return <Initial of={trusted ? service.name : '!'} />;
}

export function Initial({ of }: { of: string | null }): JSX.Element {
  return <span class="logo" aria-hidden="true">{[...(of ?? '').slice(0, 2)][0] ?? '?'}</span>;
}

export function DidLink({ did, name }: { did: string; name?: string | null }): JSX.Element {
  return <Link to={{ did }}>{name ? <bdi>{name}</bdi> : <code>{did}</code>}</Link>;
}

export function Section(props: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <section aria-label={props.title}>
      <h2>{props.title}</h2>
      {props.children}
    </section>
  );
}

/** Rows without a value are left out. */
export function Facts({ rows }: { rows: [string, ComponentChildren][] }): JSX.Element {
  return (
    <dl class="facts">
      {rows.filter(([, value]) => value).map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Empty({ children }: { children: ComponentChildren }): JSX.Element {
  return <p class="empty">{children}</p>;
}

/** After an error the data goes too: an old verdict must not pass for the present one. */
export function Await<Data>(props: { answer: Answer<Data>; children: (data: Data) => ComponentChildren }): JSX.Element {
  const { data, error, reload } = props.answer;
  if (error) {
    return (
      <div class="card problem" role="alert">
        <p><strong>This could not be loaded.</strong> {error}</p>
        <button type="button" onClick={reload}>Try again</button>
      </div>
    );
  }
  return data === undefined ? <p class="empty loading" role="status">Loading…</p> : <>{props.children(data)}</>;
}

export function More<Node>({ pages }: { pages: Pages<Node> }): JSX.Element | null {
  return pages.more ? <button type="button" class="more" onClick={pages.more}>Show more</button> : null;
}

export function Changes({ changes, named }: { changes: Change[]; named?: boolean }): JSX.Element {
  return (
    <ol class="card rows">
      {changes.map(change => (
        <li key={change.cursor}>
          <div>
            <Verdict status={change.trustStatus} /> {named && <DidLink did={change.did} />}{' '}
            {change.reason && plain(change.reason)}
          </div>
          <small>
            {change.previousTrustStatus ? `Was ${change.previousTrustStatus.toLowerCase()}` : 'First seen'} · block{' '}
            {number(change.blockHeight)} · {time(change.changedAt)}
          </small>
        </li>
      ))}
    </ol>
  );
}
