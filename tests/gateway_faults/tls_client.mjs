// Calls gRPC's health service over TLS, and prints the status: node tls_client.mjs PORT CA_FILE
import { readFileSync } from 'node:fs';

import grpc from '@grpc/grpc-js';

const [port, caFile] = process.argv.slice(2);
const credentials = grpc.credentials.createSsl(readFileSync(caFile));
const client = new grpc.Client(`127.0.0.1:${port}`, credentials, {
  'grpc.enable_http_proxy': 0,
  'grpc.ssl_target_name_override': 'localhost',
});
const asIs = (bytes) => bytes;
client.makeUnaryRequest('/grpc.health.v1.Health/Check', asIs, asIs, Buffer.alloc(0), (error) => {
  console.log(`status ${grpc.status[error?.code ?? 0]}`);
  client.close();
});
