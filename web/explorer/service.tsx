import type { JSX } from 'preact';
import { useChanges, useQuery } from './api';
import { Chain } from './chain';
import { CredentialCard } from './credentials';
import { Causes, Tree } from './explanation';
import { clip, number, placeName, plain, time } from './format';
import { Markdown } from './markdown';
import { Await, Changes, DidLink, Empty, Facts, Initial, Live, Logo, Section, Tag, TONES, Verdict } from './parts';
import { Link, useTitle } from './route';
import { CHANGE_FIELDS, type EcosystemName, PARTICIPANT_FIELDS, type Service, SERVICE_FIELDS, type Trust } from './types';

interface Dossier {
  status: { changeCursor: string };
  trust: Trust | null;
  services: { edges: { node: Service }[] };
  didUsage: { service: Service | null; ecosystems: { edges: { node: EcosystemName }[] } };
}

const DOSSIER = `query($did: String!) {
  status { changeCursor }
  services(filter: {did: $did, trustStatus: UNTRUSTED}, first: 1) {
    edges { node { ${SERVICE_FIELDS} } } }
  didUsage(did: $did) { service { ${SERVICE_FIELDS} }
    ecosystems(first: 10) { edges { node { trustRegistryId did name } } } }
  trust(did: $did) {
    trustStatus production stale evaluatedAt evaluatedAtBlock warnings
    validCredentials { subjectDid issuerDid ecsType claims unsignedClaims issuedAt validUntil
      schema { id title ecosystem { trustRegistryId did name } } permissionChain { ${PARTICIPANT_FIELDS} } }
    explanation { id parentId rule reference title status required rootCause code detail cure
      evidence { did url digestSri permissionId block } }
    history { ${CHANGE_FIELDS} } } }`;

// The stream tells of verdicts only. This catches a changed name or cause.
const RELOAD_MS = 30_000;

const MEANINGS = {
  TRUSTED: 'A Verifiable Service: its credentials hold, and an identified operator answers for it.',
  PARTIAL: 'A Verifiable Service in only some of the ecosystems that it claims.',
  UNTRUSTED: 'No verified operator answers for this DID. Do not rely on what it says of itself.',
};

// The first is null for an untrusted DID, and the list lacks one that no ledger names.
const serviceOf = (dossier: Dossier): Service | undefined => dossier.didUsage.service ?? dossier.services.edges[0]?.node;

function ProofOfTrust(props: { did: string; dossier: Dossier; trust: Trust; live: boolean }): JSX.Element {
  const { did, dossier, trust, live } = props;
  const service = serviceOf(dossier);
  const operator = service?.operator;
  const isService = trust.trustStatus !== 'UNTRUSTED';
  const controls = dossier.didUsage.ecosystems.edges.map(({ node }) => (
    <div><Link to={{ ecosystem: node.trustRegistryId }}><bdi>{node.name ?? node.trustRegistryId}</bdi></Link></div>
  ));
  return (
    <section class={`card proof ${TONES[trust.trustStatus]}`} aria-label="Proof of Trust">
      <div class="verdict" role="status">
        <Verdict status={trust.trustStatus} />
        {isService && <Tag tone={trust.production ? 'quiet' : 'open'}>{trust.production ? 'Production' : 'Test network'}</Tag>}
        {trust.stale && <Tag tone="open">Out of date</Tag>}
        <span>{MEANINGS[trust.trustStatus]}</span>
      </div>
      <div class="heading">
        {service ? <Logo service={service} /> : <Initial of="?" />}
        <div>
          <h1><bdi>{clip(service?.name ?? 'Unnamed', 200)}</bdi></h1>
          <code>{did}</code>
        </div>
      </div>
      {service?.description && <Markdown text={service.description} />}
      <Facts rows={[
        ['Operator', operator && (
          <>
            <strong><bdi>{operator.name ?? 'Unnamed'}</bdi></strong> · {plain(operator.kind)}
            {operator.location && <> · <bdi>{placeName(operator.location)}</bdi></>}
            {operator.did !== did && <div>through <DidLink did={operator.did} /></div>}
          </>
        )],
        ['Type', service?.serviceType && <bdi>{plain(service.serviceType)}</bdi>],
        ['Governs', controls.length > 0 && controls],
        ['Warnings', trust.warnings.length > 0 && trust.warnings.map(warning => <div>{warning}</div>)],
        ['Evaluated', <>block {number(trust.evaluatedAtBlock)} · {time(trust.evaluatedAt)} <Live connected={live} /></>],
      ]} />
    </section>
  );
}

function Untracked({ did }: { did: string }): JSX.Element {
  return (
    <>
      <h1>Not tracked</h1>
      <Empty>
        No DID directory, trust registry or permission names <code>{did}</code>. To have it evaluated
        anyway, run <code>vtr refresh</code> with it.
      </Empty>
    </>
  );
}

export function ServicePage({ did }: { did: string }): JSX.Element {
  const answer = useQuery<Dossier>(DOSSIER, { did }, RELOAD_MS);
  const live = useChanges([did], answer.data?.status.changeCursor, answer.reload);
  const name = answer.data && serviceOf(answer.data)?.name;
  useTitle(name ?? did);
  return (
    <Await answer={answer}>
      {dossier => {
        const { trust } = dossier;
        if (!trust) return <Untracked did={did} />;
        return (
          <>
            <ProofOfTrust did={did} dossier={dossier} trust={trust} live={live} />
            {trust.trustStatus !== 'TRUSTED' && <Section title="What to fix"><Causes checks={trust.explanation} /></Section>}
            {trust.explanation.some(check => check.rule === 'credential') && (
              <Section title="Trust chain"><Chain did={did} name={name} trust={trust} /></Section>
            )}
            <Section title="Credentials">
              {trust.validCredentials.length === 0 && <Empty>It presents no trustable credential.</Empty>}
              <div class="grid">{trust.validCredentials.map(credential => <CredentialCard credential={credential} did={did} />)}</div>
            </Section>
            <Section title="Checks"><Tree checks={trust.explanation} /></Section>
            <Section title="History">
              {trust.history.length ? <Changes changes={trust.history} /> : <Empty>The verdict has not changed within the history that is kept.</Empty>}
            </Section>
          </>
        );
      }}
    </Await>
  );
}
