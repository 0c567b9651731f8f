import 'graphiql/graphiql.min.css';
import './graphiql.css';
import { createGraphiQLFetcher } from '@graphiql/toolkit';
import { GraphiQL } from 'graphiql';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import manual from '../../docs/graphql.md';
import { graphqlUrl, socketClient } from '../explorer/endpoint';

// The manual's example searches, in its order, each under its own paragraph.
const NAMES = ['Assistant', 'Channel', 'Shop', 'Hotels', 'Plumber', 'Identity'];
const examples = [...manual.matchAll(/\n\n((?:.+\n)+)\n```graphql\n([^`]+)```/g)].map(
  ([, story = '', query = ''], i) => ({
    query: `${story.replace(/^(?=.)/gm, '# ')}query ${NAMES[i] ?? ''} ${query}`,
  }),
);

createRoot(document.getElementById('app')!).render(
  createElement(GraphiQL, {
    fetcher: createGraphiQLFetcher({
      url: graphqlUrl,
      wsClient: socketClient(),
      enableIncrementalDelivery: false,
    }),
    defaultQuery: examples[0]?.query,
    defaultTabs: examples,
  }),
);
