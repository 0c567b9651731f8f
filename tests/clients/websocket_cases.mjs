// The graphql-transport-ws protocol, against a gateway that trusts the DID and has had changes
// since the cursor.
//
//   node websocket_cases.mjs URL DID CURSOR
import assert from 'node:assert/strict';
import { on, once } from 'node:events';
import { test } from 'node:test';

import { createClient } from 'graphql-ws';
import WebSocket from 'ws';

const [url, did, cursor] = process.argv.slice(2);
const INIT = { type: 'connection_init' };
const WATCH = 'subscription { verdictChanges { did } }';
const subscribe = (id, query, more) => ({ id, type: 'subscribe', payload: { query, ...more } });

// A socket that sends exactly what it is given.
async function open(protocols = ['graphql-transport-ws']) {
  const socket = new WebSocket(url, protocols);
  const messages = on(socket, 'message');
  const closed = once(socket, 'close').then(([code]) => code);
  await once(socket, 'open');
  return {
    closed,
    send(...all) {
      for (const one of all) socket.send(typeof one === 'string' ? one : JSON.stringify(one));
    },
    receive: async () => JSON.parse((await messages.next()).value[0]),
    close: () => socket.close(),
  };
}

async function openAcknowledged(t) {
  const socket = await open();
  t.after(socket.close);
  socket.send(INIT);
  assert.deepEqual(await socket.receive(), { type: 'connection_ack' });
  return socket;
}

async function closeCodeAfter(...messages) {
  const socket = await open();
  socket.send(...messages);
  return socket.closed;
}

async function assertNothingMoreWasSent(socket) {
  socket.send({ type: 'ping' });
  assert.deepEqual(await socket.receive(), { type: 'pong' });
}

async function resultsOf(payload) {
  const client = createClient({ url, webSocketImpl: WebSocket, retryAttempts: 0 });
  const results = [];
  for await (const result of client.iterate(payload)) results.push(result);
  return results;
}

const hasError = (pattern) => (errors) => pattern.test(errors[0].message);

test('the real client gets one result for a query', async () => {
  const results = await resultsOf({
    query: 'query A { __typename } query B($did: String!) { trust(did: $did) { trustStatus } }',
    operationName: 'B',
    variables: { did },
    extensions: { minBlockHeight: 1 },
  });
  assert.deepEqual(results, [{ data: { trust: { trustStatus: 'TRUSTED' } } }]);
});

test('the real client is told why an operation is refused', async () => {
  const watch = (args) => resultsOf({ query: `subscription { verdictChanges(${args}) { did } }` });
  await assert.rejects(resultsOf({ query: '{ nonsense }' }), hasError(/nonsense/));
  await assert.rejects(watch('after: "nonsense"'), hasError(/not a cursor/));
  await assert.rejects(watch('dids: ["nonsense"]'), hasError(/DID/));
});

test('each breach of the protocol has its close code', async () => {
  assert.equal(await (await open([])).closed, 4406);
  assert.equal(await closeCodeAfter(subscribe('1', WATCH)), 4401);
  assert.equal(await closeCodeAfter(INIT, INIT), 4429);
  assert.equal(await closeCodeAfter(INIT, subscribe('1', WATCH), subscribe('1', WATCH)), 4409);
});

test('a malformed message closes the socket with 4400', async () => {
  for (const message of [
    'not JSON',
    '[]',
    { type: 'start' },
    { type: 'next', id: '1', payload: {} },
    { type: 'ping', payload: 'text' },
    { type: 'complete' },
    { type: 'subscribe', id: '1' },
    subscribe('', WATCH),
    subscribe(1, WATCH),
    subscribe('1'.repeat(257), WATCH),
    subscribe('1', 7),
    subscribe('1', WATCH, { variables: [] }),
  ]) {
    assert.equal(await closeCodeAfter(INIT, message), 4400, JSON.stringify(message));
  }
});

test('only a socket that sends no connection_init times out', async (t) => {
  const acknowledged = await openAcknowledged(t);
  const silent = await open();
  silent.send({ type: 'pong' }, { type: 'ping', payload: { n: 1 } });
  assert.deepEqual(await silent.receive(), { type: 'pong', payload: { n: 1 } });
  assert.equal(await silent.closed, 4408);
  await assertNothingMoreWasSent(acknowledged);
});

test('an id is free again once either side has ended its operation', async (t) => {
  const socket = await openAcknowledged(t);
  const complete = { id: '1', type: 'complete' };
  const waiting = subscribe('1', '{ __typename }', { extensions: { minBlockHeight: 1e9 } });
  socket.send(complete, subscribe('1', WATCH), complete, waiting, complete, subscribe('1', '{'));
  assert.equal((await socket.receive()).type, 'error');
  for (let round = 0; round < 2; ++round) {
    socket.send(subscribe('1', '{ __typename }'));
    assert.deepEqual((await socket.receive()).payload, { data: { __typename: 'Query' } });
    assert.deepEqual(await socket.receive(), complete);
  }
});

test('a subscription that the client has completed sends no more', async (t) => {
  const socket = await openAcknowledged(t);
  const replay = `subscription { verdictChanges(after: "${cursor}", dids: ["${did}"]) { did } }`;
  socket.send(subscribe('old', replay), { id: 'old', type: 'complete' }, { type: 'ping' });
  while ((await socket.receive()).type !== 'pong');
  socket.send(subscribe('new', replay));
  assert.deepEqual(await socket.receive(), {
    id: 'new',
    type: 'next',
    payload: { data: { verdictChanges: { did } } },
  });
  await assertNothingMoreWasSent(socket);
});

test('an operation past the hundredth is refused alone', async (t) => {
  const socket = await openAcknowledged(t);
  for (let id = 1; id <= 101; ++id) socket.send(subscribe(`${id}`, WATCH));
  const { id, type, payload } = await socket.receive();
  assert.deepEqual([id, type], ['101', 'error']);
  assert.match(payload[0].message, /at most 100 operations/);
  socket.send({ id: '1', type: 'complete' }, subscribe('101', WATCH));
  await assertNothingMoreWasSent(socket);
});
