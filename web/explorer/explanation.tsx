import type { JSX } from 'preact';
import { plain } from './format';
import { DidLink, Facts, Tag } from './parts';
import type { Check } from './types';

const MARKS = { VALID: ['good', '✓'], INVALID: ['bad', '✗'], INDETERMINATE: ['open', '?'] } as const;

function Node({ check, all }: { check: Check; all: Check[] }): JSX.Element {
  const children = all.filter(each => each.parentId === check.id);
  const { did, url, digestSri, permissionId, block } = check.evidence;
  const skipped = check.status === 'INDETERMINATE' && !check.cure;
  const [tone, mark] = skipped ? ['quiet', '–'] : MARKS[check.status];
  return (
    <li>
      <details open={check.parentId === null || (check.status !== 'VALID' && !skipped && check.required)}>
        <summary class={skipped ? 'aside' : undefined}>
          <span class={`mark ${tone}`} role="img" aria-label={skipped ? 'Not checked' : plain(check.status)}>{mark}</span>{' '}
          {check.title} {!check.required && <Tag tone="quiet">Optional</Tag>} <small>{check.reference}</small>
        </summary>
        <Facts rows={[
          ['Finding', check.detail],
          ['What to do', !children.length && check.cure],
          ['DID', did && check.parentId !== null && check.rule !== 'credential' && <DidLink did={did} />],
          ['URL', url && <code>{url}</code>],
          ['Digest', digestSri && !children.length && <code>{digestSri}</code>],
          ['Permission', permissionId],
          ['Block', check.parentId !== null && block],
        ]} />
        {children.length > 0 && <ul>{children.map(child => <Node key={`${child.id} ${child.status}`} check={child} all={all} />)}</ul>}
      </details>
    </li>
  );
}

export function Tree({ checks }: { checks: Check[] }): JSX.Element {
  return <ul class="card tree">{checks[0] && <Node check={checks[0]} all={checks} />}</ul>;
}

function urlOf(check: Check | undefined, all: Check[]): string | null {
  if (!check || check.rule === 'verifiable-service') return null;
  return ['credential', 'fetch', 'did'].includes(check.rule) ? check.evidence.url : urlOf(all[check.parentId ?? -1], all);
}

export function Causes({ checks }: { checks: Check[] }): JSX.Element {
  return (
    <>
      {checks.filter(check => check.rootCause).map(check => {
        const url = urlOf(check, checks);
        return (
          <article class="card problem" key={check.id}>
            <h3>{plain(check.code ?? check.rule)}</h3>
            <Facts rows={[['In', url && <code>{url}</code>], ['Cause', check.detail], ['What to do', check.cure]]} />
          </article>
        );
      })}
    </>
  );
}
