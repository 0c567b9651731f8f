import { type Client, type ClientOptions, createClient } from 'graphql-ws';

// Relative, so that the pages work under any path of a proxy.
export const graphqlUrl = new URL('graphql', location.href).href;

export function socketClient(on?: ClientOptions['on']): Client {
  return createClient({
    url: graphqlUrl.replace(/^http/, 'ws'),
    retryAttempts: Infinity,
    shouldRetry: () => true,
    retryWait: tries => new Promise(done => setTimeout(done, Math.min(500 * 2 ** tries, 10_000))),
    on,
  });
}
