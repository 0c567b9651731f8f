// A gRPC client that tests drive: node client.mjs HOST:PORT
//
// It reads commands from the socket on descriptor 3, and writes the events of each call back to it,
// one to a line:
//   {id, method, request, deadline_ms?}   starts a call
//   {id, action}                          "cancel", "pause" or "resume"
//   {id, opened}   {id, message}   {id, status: {code, details}}
// Messages have the field names of the .proto files. Integers are numbers, enums are names, and
// Timestamp, Struct and Value are written as in protobuf's JSON mapping.
import { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

import grpc from '@grpc/grpc-js';
import protoLoader from '@grpc/proto-loader';

const folder = (path) => fileURLToPath(new URL(path, import.meta.url));

const protos = ['vtr/v1/resolver.proto', 'vtr/v1/call.proto', 'health.proto', 'reflection.proto'];
const { vtr, grpc: standard } = grpc.loadPackageDefinition(
  protoLoader.loadSync(protos, {
    includeDirs: [folder('../../proto'), folder('.')],
    keepCase: true,
    longs: Number,
    enums: String,
    bytes: String,
    defaults: true,
  }),
);

const clients = [
  vtr.v1.ResolverService,
  vtr.v1.CallVerifierService,
  standard.health.v1.Health,
  standard.reflection.v1alpha.ServerReflection,
].map(
  (Client) =>
    new Client(process.argv[2], grpc.credentials.createInsecure(), {
      'grpc.enable_http_proxy': 0,
      'grpc.initial_reconnect_backoff_ms': 50,
      'grpc.max_reconnect_backoff_ms': 50,
    }),
);

const test = new Socket({ fd: 3 });

const mapValues = (object, convert) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, convert(value, key)]));

function encodeValue(json) {
  if (json === null) return { nullValue: 0 };
  if (Array.isArray(json)) return { listValue: { values: json.map(encodeValue) } };
  if (typeof json === 'object') return { structValue: { fields: mapValues(json, encodeValue) } };
  return { [{ boolean: 'boolValue', number: 'numberValue' }[typeof json] ?? 'stringValue']: json };
}

function decodeValue(value) {
  if (value.structValue) return mapValues(value.structValue.fields, decodeValue);
  if (value.listValue) return value.listValue.values.map(decodeValue);
  return value.stringValue ?? value.numberValue ?? value.boolValue ?? null;
}

function encode(value, field) {
  if (field === 'equals') return encodeValue(value);
  if (field === 'any_of') return value.map(encodeValue);
  if (field === 'anchors') return mapValues(value, (time) => encode(time, 'time'));
  if (field === 'time' && typeof value === 'string') {
    const milliseconds = Date.parse(value);
    return { seconds: Math.floor(milliseconds / 1000), nanos: (milliseconds % 1000) * 1e6 };
  }
  if (Array.isArray(value)) return value.map((element) => encode(element));
  return value && typeof value === 'object' ? mapValues(value, encode) : value;
}

function decode(value, field) {
  if (value === null || typeof value !== 'object') return value;
  if (field === 'claims' && value.fields) return mapValues(value.fields, decodeValue);
  if (field === 'json_schema') return decodeValue(value);
  if (Array.isArray(value)) return value.map((element) => decode(element));
  if ('nanos' in value) return new Date(value.seconds * 1000 + value.nanos / 1e6).toISOString();
  return mapValues(value, decode);
}

function start({ id, method, request, deadline_ms: deadlineMs }) {
  const report = (event) => test.write(`${JSON.stringify({ id, ...event })}\n`);
  const reportEnd = (error) =>
    report({ status: { code: grpc.status[error?.code ?? 0], details: error?.details ?? '' } });
  const client = clients.find((candidate) => method in candidate);
  const metadata = new grpc.Metadata({ waitForReady: true });
  const options = deadlineMs ? { deadline: Date.now() + deadlineMs } : {};
  const message = encode(request ?? {});

  if (!client[method].responseStream) {
    return client[method](message, metadata, options, (error, response) => {
      if (!error) report({ message: decode(response) });
      reportEnd(error);
    });
  }
  const call = client[method].requestStream
    ? client[method](metadata, options).end(message)
    : client[method](message, metadata, options);
  // The status can overtake messages that are still buffered; 'end' cannot.
  let failure;
  return call
    .on('metadata', () => report({ opened: true }))
    .on('data', (response) => report({ message: decode(response) }))
    .on('error', (error) => (failure = error))
    .on('end', () => setImmediate(() => reportEnd(failure)));
}

const calls = new Map();
for await (const line of createInterface({ input: test })) {
  const command = JSON.parse(line);
  if (command.action) calls.get(command.id)[command.action]();
  else calls.set(command.id, start(command));
}
process.exit();
