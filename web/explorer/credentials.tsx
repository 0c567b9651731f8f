import type { JSX } from 'preact';
import { clip, day, plain } from './format';
import { DidLink, Tag } from './parts';
import { Link } from './route';
import type { Credential } from './types';

const MOST_CLAIMS = 200;

export const titleOf = ({ ecsType, schema }: Credential): string =>
  ecsType ? `${plain(ecsType)} credential` : schema.title ?? `Schema ${schema.id}`;

/** Each value with its dotted path, which crosses arrays as `unsignedClaims` does. */
function leavesOf(value: unknown, path: string): [string, string][] {
  if (Array.isArray(value)) return value.flatMap(element => leavesOf(element, path));
  if (typeof value !== 'object' || value === null) return [[path, String(value)]];
  // A context is no claim, and a holder can write anything in one.
  const members = Object.entries(value).filter(([name]) => name !== '@context');
  return members.flatMap(([name, member]) => leavesOf(member, path ? `${path}.${name}` : name));
}

export function CredentialCard({ credential, did }: { credential: Credential; did: string }): JSX.Element {
  const { schema, unsignedClaims, issuedAt, validUntil } = credential;
  const isUnsigned = (path: string): boolean => unsignedClaims.some(each => path === each || path.startsWith(`${each}.`));
  const claims = leavesOf(credential.claims, '').filter(([path]) => path !== 'id');
  return (
    <article class="card">
      <h3><bdi>{clip(titleOf(credential), 120)}</bdi> {credential.subjectDid !== did && <Tag tone="quiet">Its operator’s</Tag>}</h3>
      <p class="aside">
        Issued by <DidLink did={credential.issuerDid} name={credential.permissionChain[0]?.service?.name} />
        {issuedAt && ` on ${day(issuedAt)}`}{validUntil && `, valid until ${day(validUntil)}`}, in{' '}
        <Link to={{ ecosystem: schema.ecosystem.trustRegistryId, schema: schema.id }}>
          <bdi>{schema.ecosystem.name ?? schema.ecosystem.did}</bdi>
        </Link>
      </p>
      <dl class="facts">
        {claims.slice(0, MOST_CLAIMS).map(([path, value]) => (
          <div class={isUnsigned(path) ? 'unsigned' : undefined}>
            <dt><bdi>{clip(path, 80)}</bdi></dt>
            <dd>
              <bdi>{clip(value, value.startsWith('data:') ? 32 : 500)}</bdi>{' '}
              {isUnsigned(path) && <Tag tone="open">Not signed</Tag>}
            </dd>
          </div>
        ))}
      </dl>
      {claims.length > MOST_CLAIMS && <p class="aside">{claims.length - MOST_CLAIMS} more claims are not shown.</p>}
      {unsignedClaims.length > 0 && <p class="aside">The issuer’s signature does not cover the marked claims. The holder could have changed them.</p>}
    </article>
  );
}
