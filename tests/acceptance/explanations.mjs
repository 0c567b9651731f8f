// An extra suite for the acceptance kit, which runs it beside its own. It replays `trust`, and for
// each of its DIDs checks the explanation, and that `vtr check` arrives at the same one.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { Resolver } from '../lib/resolver.mjs';
import trust from './trust.mjs';

// What the root causes must say for each case that is not TRUSTED: the rule, the cause, the cure.
const EXPECTED = {
  'one-of-two-ecosystems': ['issuer-permission', /no ISSUER permission/, /active ISSUER permission/],
  'did-not-found': ['did', /404/, /did\.json answer 200/],
  'document-of-another-did': ['did', /stranger/, /document whose id is/],
  'webvh-entry-altered': ['did', /entry 2/, /Restore the log/],
  'webvh-deactivated': ['did', /deactivated/, /Create a new one/],
  'no-service-credential': ['service-credential', /does not present a Service/, /Get a Service credential/],
  'no-operator': ['operator', /does not present an Organization/, /Get an Organization or Persona/],
  'two-operators': ['operator', /presents 2/, /Keep one/],
  'claim-altered': ['proof', /signature/, /Change nothing in it/],
  'credential-without-proof': ['proof', /no proof/, /with a proof/],
  'presentation-altered': ['presentation-proof', /signature/, /Sign the presentation again/],
  'signed-by-someone-else': ['proof', /stranger/, /assertionMethod keys/],
  'key-not-for-assertions': ['presentation-proof', /assertionMethod/, /must list that key/],
  'presented-by-someone-else': ['presentation-proof', /stranger/, /with a key of/],
  'credential-of-someone-else': ['subject', /stranger/, /credentialSubject\.id/],
  'expired': ['dates', /expired at/, /later expiry/],
  'not-yet-valid': ['dates', /not valid before/, /Wait until then/],
  'status-revoked': ['status', /revoked in the status list/, /new credential/],
  'claims-break-schema': ['claims', /countryCode/, /claims that fit schema/],
  'issuer-without-permission': ['issuer-permission', /no ISSUER permission/, /active ISSUER permission/],
  'issuer-is-a-verifier': ['issuer-permission', /no ISSUER permission/, /active ISSUER permission/],
  'issued-before-permission': ['issuer-permission', /began only at/, /does not reach back/],
  'issued-after-revocation': ['issuer-permission', /REVOKED/, /active ISSUER permission/],
  'permission-never-validated': ['issuer-permission', /never been validated/, /active ISSUER permission/],
  'issuer-not-a-service': ['service-credential', /nobody.* does not present a Service/, /Get a Service credential for \S*nobody/],
  'vtjsc-by-outsider': ['schema-credential', /schema belongs to/, /mend the VTJSC/],
  'vtjsc-altered': ['schema-credential', /signature/, /mend the VTJSC/],
  'vtjsc-wrong-digest': ['schema-credential', /digestSRI/, /mend the VTJSC/],
  'unknown-registry': ['schema-known', /vna-elsewhere-1/, /VTJSC of a schema on/],
  'unrecognised-ecs-ecosystem': ['service-credential', /lookalike.* not an ECS ecosystem/, /under the schemas of/],
};

const flatten = node => [node, ...node.children.flatMap(flatten)];

function checkAlone(resolver, did) {
  const env = { ...process.env, ...resolver.world.env() };
  return new Promise(done => execFile(process.env.VTR, ['check', did, '--json'], { env },
    (error, output) => done({ exitCode: error?.code ?? 0, output })));
}

async function examine(resolver, { name, did }, trustStatus) {
  const { explanation } = await resolver.resolve({ did }, { detail: 'explain' });
  const causes = flatten(explanation).filter(node => node.rootCause);
  assert.equal(explanation.status === 'VALID', trustStatus === 'TRUSTED');
  if (trustStatus === 'TRUSTED') {
    assert.deepEqual(causes, []);
  } else {
    const [rule, cause, cure] = EXPECTED[name] ?? [causes[0]?.rule, /./, /./];
    assert(causes.some(node => node.rule === rule && cause.test(node.detail) && cure.test(node.cure)),
      JSON.stringify(causes.map(node => [node.rule, node.detail, node.cure])));
  }

  const { exitCode, output } = await checkAlone(resolver, did);
  assert.equal(exitCode, { TRUSTED: 0, UNTRUSTED: 1, PARTIAL: 4 }[trustStatus], output);
  const blockless = tree => JSON.stringify(tree, (key, value) => (key === 'block' ? undefined : value));
  assert.equal(blockless(JSON.parse(output).explanation), blockless(explanation));
}

export default async function (check) {
  const { expect } = Resolver.prototype;
  Resolver.prototype.expect = function (actor, trustStatus) {
    return examine(this, actor, trustStatus);
  };
  try {
    await trust((title, body) => title.startsWith('verdict/') && check(title.slice('verdict/'.length), body));
  } finally {
    Resolver.prototype.expect = expect;
  }
}
