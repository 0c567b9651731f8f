import type { JSX } from 'preact';
import { usePages } from './api';
import { amount, count, plain } from './format';
import { Await, DidLink, Empty, More, Tag } from './parts';
import { PAGE_INFO, type Participant, PARTICIPANT_FIELDS } from './types';

// By id, so a permission comes after the one that granted it.
const PARTICIPANTS = `query($schema: ID, $after: String) {
  list: participants(filter: {schemaId: $schema}, first: 25, after: $after) {
    ${PAGE_INFO} edges { node { ${PARTICIPANT_FIELDS} } } } }`;

function Branch({ nodes, all }: { nodes: Participant[]; all: Participant[] }): JSX.Element | null {
  if (!nodes.length) return null;
  return (
    <ul>
      {nodes.map(({ permissionId, role, did, service, state, deposit }) => (
        <li key={permissionId}>
          <div class="permission">
            <Tag tone="quiet">{plain(role)}</Tag> {did ? <DidLink did={did} name={service?.name} /> : 'No DID'}{' '}
            {state !== 'ACTIVE' && <Tag tone="open">{plain(state)}</Tag>}{' '}
            {did && !service && <Tag tone="bad">Untrusted</Tag>} <small>no. {permissionId} · {amount(deposit)}</small>
          </div>
          <Branch nodes={all.filter(each => each.validatorId === permissionId)} all={all} />
        </li>
      ))}
    </ul>
  );
}

export function PermissionTree({ schema }: { schema: string }): JSX.Element {
  const pages = usePages<Participant>(PARTICIPANTS, { schema });
  return (
    <Await answer={pages}>
      {({ nodes, total }) => {
        if (!total) return <Empty>Nobody holds a permission on it.</Empty>;
        const ids = new Set<string | null>(nodes.map(node => node.permissionId));
        return (
          <div class="tree" role="group" aria-label="Permission tree">
            <h3>{count(total, 'permission')}</h3>
            <Branch nodes={nodes.filter(node => !ids.has(node.validatorId))} all={nodes} />
            <More pages={pages} />
          </div>
        );
      }}
    </Await>
  );
}
