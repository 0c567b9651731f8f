// Follows verdictChanges with the graphql-ws client, and resumes after its last cursor whenever the
// connection ends. It prints what happens to it, one JSON object a line.
//
//   node subscriber.mjs URL '{"dids": […], "after": "…", "stall": true}'
//
// With `stall` it asks for bulky events, and reads nothing from the start until SIGUSR2.
import { createClient } from 'graphql-ws';
import WebSocket from 'ws';

const [url, options] = process.argv.slice(2);
const { stall, ...variables } = JSON.parse(options);
const report = (what) => console.log(JSON.stringify(what));

const bulk = Array.from({ length: stall ? 30 : 0 }, (_, i) => `${'x'.repeat(200)}${i}: did`);
const query = `subscription ($dids: [String!], $after: String) {
  verdictChanges(dids: $dids, after: $after) {
    cursor did previousTrustStatus trustStatus reason blockHeight ${bulk.join(' ')}
  }
}`;

let socket;
let mustStall = stall;
process.on('SIGUSR2', () => socket.resume());
// A paused socket does not keep Node running.
setInterval(() => {}, 60_000);

const client = createClient({
  url,
  webSocketImpl: WebSocket,
  retryAttempts: Infinity,
  retryWait: () => new Promise((resolve) => setTimeout(resolve, 50)),
  shouldRetry: () => true,
  on: {
    connected(opened) {
      socket = opened;
      // By then the client has subscribed, so the pong says that the watch is set.
      setImmediate(() => socket.send(JSON.stringify({ type: 'ping' })));
    },
    pong() {
      if (mustStall) socket.pause();
      mustStall = false;
      report({ watching: true });
    },
    closed: ({ code, reason }) => report({ closed: { code, reason } }),
  },
});

// The client sends `variables` as they then are each time that it connects.
for await (const { data } of client.iterate({ query, variables })) {
  const fields = Object.entries(data.verdictChanges).filter(([name]) => !name.startsWith('x'));
  variables.after = data.verdictChanges.cursor;
  report({ change: Object.fromEntries(fields) });
}
