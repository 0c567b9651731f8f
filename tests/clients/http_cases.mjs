// GraphQL over HTTP, against a gateway that trusts the DID and stands at the height.
//
//   node http_cases.mjs URL DID HEIGHT
import assert from 'node:assert/strict';
import { test } from 'node:test';

const [url, did, height] = process.argv.slice(2);
const JSON_TYPE = 'application/json';
const GRAPHQL_TYPE = 'application/graphql-response+json';
const TRIVIAL = { query: '{ __typename }' };

function post(body, headers = {}) {
  return fetch(url, {
    method: 'POST',
    headers: { 'content-type': JSON_TYPE, ...headers },
    body: typeof body === 'string' ? body : JSON.stringify(body),
  });
}

const get = (parameters) => fetch(`${url}?${new URLSearchParams(parameters)}`);

async function assertRefused(pending, status, pattern = /./) {
  const response = await pending;
  const body = await response.json();
  assert.equal(response.status, status, JSON.stringify(body));
  assert.deepEqual(Object.keys(body), ['errors']);
  assert.match(body.errors[0].message, pattern);
  assert.equal(response.headers.get('access-control-allow-origin'), '*');
  return response;
}

test('GET and POST give the same answer, and name its block', async () => {
  const query = 'query A { __typename } query B($did: String!) { trust(did: $did) { did } }';
  for (const response of [
    await post({ query, operationName: 'B', variables: { did }, extensions: null }),
    await get({ query, operationName: 'B', variables: JSON.stringify({ did }), extensions: '' }),
  ]) {
    assert.deepEqual(await response.json(), { data: { trust: { did } } });
    assert.equal(response.headers.get('x-evaluated-at-block'), height);
  }
});

test('the response has the type that Accept prefers', async () => {
  for (const [accept, type] of [
    ['', JSON_TYPE],
    ['*/*', JSON_TYPE],
    ['text/html, application/*;q=0.8', JSON_TYPE],
    [`${JSON_TYPE}, ${GRAPHQL_TYPE}`, JSON_TYPE],
    [`${GRAPHQL_TYPE}, ${JSON_TYPE}`, GRAPHQL_TYPE],
    [`${JSON_TYPE};q=0.9, ${GRAPHQL_TYPE}`, GRAPHQL_TYPE],
    [`*/*, ${JSON_TYPE};q=0`, GRAPHQL_TYPE],
    [`${GRAPHQL_TYPE.toUpperCase()}; charset="UTF-8"`, GRAPHQL_TYPE],
  ]) {
    const response = await post(TRIVIAL, { accept });
    assert.deepEqual(await response.json(), { data: { __typename: 'Query' } });
    assert.equal(response.headers.get('content-type'), `${type}; charset=utf-8`, accept);
  }
});

test('other media types are refused', async () => {
  for (const accept of ['text/html', '*/*;q=0', `${JSON_TYPE};charset=utf-16`]) {
    await assertRefused(post(TRIVIAL, { accept }), 406, /Accept/);
  }
  for (const type of ['', 'text/plain', 'application/graphql', `${JSON_TYPE}; charset=latin1`]) {
    await assertRefused(post(TRIVIAL, { 'content-type': type }), 415, /Content-Type/);
  }
});

test('a malformed parameter is 400, and is named', async () => {
  await assertRefused(post('{'), 400, /body/);
  await assertRefused(post([TRIVIAL]), 400, /object/);
  await assertRefused(get({}), 400, /query/);
  await assertRefused(fetch(`${url}?query=%ff`), 400, /UTF-8/);
  await assertRefused(get({ ...TRIVIAL, variables: '{' }), 400, /variables/);
  for (const name of ['query', 'operationName', 'variables', 'extensions']) {
    await assertRefused(post({ ...TRIVIAL, [name]: 7 }), 400, new RegExp(name));
  }
  for (const minBlockHeight of [-1, 1.5, 'soon']) {
    await assertRefused(post({ ...TRIVIAL, extensions: { minBlockHeight } }), 400, /minBlock/);
    await assertRefused(get({ ...TRIVIAL, minBlockHeight }), 400, /minBlock/);
  }
});

test('a refused document is 200 in JSON and 400 in a GraphQL response', async () => {
  for (const [query, pattern] of [
    ['{', /./],
    ['{ nonsense }', /nonsense/],
    ['query ($did: String!) { trust(did: $did) { did } }', /did/],
    ['mutation { __typename }', /mutation/i],
    ['subscription { verdictChanges { did } }', /graphql-transport-ws/],
  ]) {
    await assertRefused(post({ query }, { accept: JSON_TYPE }), 200, pattern);
    await assertRefused(post({ query }, { accept: GRAPHQL_TYPE }), 400, pattern);
  }
});

test('a field that fails leaves the status 200', async () => {
  const response = await post({ query: '{ trust(did: "?") { did } }' }, { accept: GRAPHQL_TYPE });
  const { data, errors } = await response.json();
  assert.deepEqual([response.status, data, errors[0].path], [200, { trust: null }, ['trust']]);
});

test('a mutation over GET and an unknown method are 405', async () => {
  const query = 'query A { __typename } mutation B { __typename }';
  const mutation = await assertRefused(get({ query, operationName: 'B' }), 405, /mutation/);
  assert.equal(mutation.headers.get('allow'), 'POST');
  const put = await assertRefused(fetch(url, { method: 'PUT' }), 405);
  assert.equal(put.headers.get('allow'), 'GET, POST');
});

test('a page of any origin may ask', async () => {
  const { status, headers } = await fetch(url, {
    method: 'OPTIONS',
    headers: { 'access-control-request-headers': 'content-type' },
  });
  assert.equal(status, 204);
  assert.equal(headers.get('access-control-allow-methods'), 'GET, POST');
  assert.equal(headers.get('access-control-allow-headers'), 'content-type');
});
