// Asks every route about the demo's cast, and validates each reply against /openapi.json.
import assert from 'node:assert/strict';
import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv from 'ajv/dist/2020.js';
import addFormats from 'ajv-formats';

const [origin, , json] = process.argv.slice(2);
const { session, credentials } = JSON.parse(json);

const text = await (await fetch(`${origin}/openapi.json`)).text();
assert.deepEqual(await new Validator().validate(JSON.parse(text)), { valid: true });

// Clients must allow for new members. Here, one that is not described is a fault.
const api = JSON.parse(text, (key, value) => (value?.type === 'object' && value.properties ? { ...value, additionalProperties: false } : value));
const ajv = addFormats(new Ajv({ strict: false })).addSchema(api, 'api');
const seen = new Set();

async function ask(path, query = {}, body) {
  const method = body ? 'post' : 'get';
  const reply = await fetch(`${origin}${path}?${new URLSearchParams(query)}`, { method, body: JSON.stringify(body) });
  const { responses, parameters = [] } = api.paths[path][method];
  const names = parameters.map(each => each.name ?? each.$ref.split('/').pop());
  assert.deepEqual(Object.keys(query).filter(name => !names.includes(name)), []);

  const status = reply.status in responses ? reply.status : 'default';
  assert(responses[status], `${path} does not describe ${reply.status}`);
  seen.add(`${path} ${status}`);
  const type = reply.headers.get('content-type').split(';')[0];
  const escape = name => name.replaceAll('/', '~1');
  const place = responses[status].$ref ?? `#/paths/${escape(path)}/${method}/responses/${status}`;
  if (!type.endsWith('json')) return assert(responses[status].content[type]);
  const validate = ajv.getSchema(`api${place}/content/${escape(type)}/schema`);
  const answer = await reply.json();
  assert(validate(answer), `${reply.url}: ${ajv.errorsText(validate.errors)}\n${JSON.stringify(answer)}`);
}

const query = `{ participants(first: 500) { edges { node { did role schema { vtjscId ecosystem { did } } } } } }`;
const { data } = await (await fetch(`${origin}/graphql?${new URLSearchParams({ query })}`)).json();
const permissions = data.participants.edges.map(edge => edge.node);
for (const { did, schema: { vtjscId, ecosystem } } of permissions) {
  for (const detail of ['summary', 'full', 'explain']) await ask('/v1/trust/resolve', { did, detail });
  await ask('/v1/trust/issuer-authorization', { did, vtjscId });
  await ask('/v1/trust/verifier-authorization', { did, vtjscId });
  await ask('/v1/trust/verifier-authorization', { did, vtjscId, sessionId: session });
  await ask('/v1/trust/ecosystem-participant', { did, ecosystemDid: ecosystem.did });
  await ask('/trqp/v2/authorization', {}, { entity_id: did, authority_id: ecosystem.did, action: 'issue', resource: vtjscId });
}
const { did } = permissions[0];
for (const bad of [{}, { did: 'did:web:nobody.example' }, { did, at: 1e9 }, { did, at: '2001-01-01T00:00:00Z' }]) {
  await ask('/v1/trust/resolve', bad);
}
await ask('/trqp/v2/authorization', {}, {});
for (const credential of [...credentials, {}, 7]) await ask('/v1/trust/verify-credential', {}, { credential });
await ask('/v1/trust/refresh', {}, { did });
await ask('/v1/trust/reattemptable-resources', { first: 1 });
await ask('/v1/logo', { did, credential: 0 });
for (const path of ['/v1/health', '/v1/health/ready', '/metrics', '/resolver/v1/version']) await ask(path);

assert.deepEqual([...new Set([...seen].map(each => each.split(' ')[0]))].sort(), Object.keys(api.paths).sort());
for (const outcome of ['resolve 400', 'resolve 404', 'resolve 409', 'resolve 410', 'issuer-authorization 402']) {
  assert(seen.has(`/v1/trust/${outcome}`), outcome);
}
