import { useCallback, useEffect, useRef, useState } from 'preact/hooks';
import { graphqlUrl, socketClient } from './endpoint';
import { CHANGE_FIELDS, type Change, type Connection } from './types';

type Variables = Record<string, unknown>;

async function ask<Data>(query: string, variables: Variables, signal?: AbortSignal): Promise<Data> {
  const reply = await fetch(graphqlUrl, {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ query, variables }),
    signal,
  }).catch(() => {
    throw new Error('The resolver does not answer.');
  });
  const body = (await reply.json().catch(() => ({}))) as { data?: Data; errors?: { message: string }[] };
  if (body.errors || !body.data) {
    throw new Error(body.errors?.[0]?.message ?? `The resolver answered ${reply.status}.`);
  }
  return body.data;
}

export interface Answer<Data> {
  /** The last that came, even while a newer one is awaited or has failed. */
  data?: Data;
  error?: string;
  loading: boolean;
  reload: () => void;
}

/** Asks again whenever the query or its variables change, and `every` ms after each answer. */
export function useQuery<Data>(query: string, variables: Variables = {}, every?: number): Answer<Data> {
  const [state, setState] = useState<Omit<Answer<Data>, 'reload'>>({ loading: true });
  const [round, setRound] = useState(0);
  const reload = useCallback(() => setRound(last => last + 1), []);
  const repeats = useRef(every);
  repeats.current = every;
  useEffect(() => {
    const asking = new AbortController();
    let timer: number | undefined;
    const settle = (outcome: { data: Data } | { error: string }): void => {
      if (asking.signal.aborted) return;
      setState(last => ({ data: last.data, ...outcome, loading: false }));
      if (every) timer = setTimeout(() => repeats.current && reload(), every);
    };
    setState(last => ({ ...last, loading: true }));
    ask<Data>(query, variables, asking.signal).then(
      data => settle({ data }),
      (error: Error) => settle({ error: error.message }),
    );
    return () => {
      asking.abort();
      clearTimeout(timer);
    };
  }, [query, JSON.stringify(variables), round]);
  return { ...state, reload };
}

export interface Pages<Node> extends Answer<{ nodes: Node[]; total: number }> {
  /** Absent after the last page. */
  more?: () => void;
}

/** For a query that takes `$after` and calls its connection `list`. `every` lasts until more is asked for. */
export function usePages<Node>(query: string, variables: Variables, every?: number): Pages<Node> {
  type Page = Connection<Node>;
  const [later, setLater] = useState<{ after?: Page; pages: Page[]; error?: string }>({ pages: [] });
  const first = useQuery<{ list: Page }>(query, variables, later.pages.length ? undefined : every);
  const head = first.data?.list;
  if (!head) return { ...first, data: undefined };

  // Later pages are of the first one's snapshot, and go when it does.
  const isCurrent = later.after === head;
  const pages = isCurrent ? later.pages : [];
  const { hasNextPage, endCursor } = (pages.at(-1) ?? head).pageInfo;
  const more = (): void =>
    void ask<{ list: Page }>(query, { ...variables, after: endCursor }).then(
      ({ list }) => setLater({ after: head, pages: [...pages, list] }),
      (error: Error) => setLater({ after: head, pages, error: error.message }),
    );
  const nodes = [head, ...pages].flatMap(page => page.edges.map(edge => edge.node));
  return {
    ...first,
    error: first.error ?? (isCurrent ? later.error : undefined),
    data: { nodes, total: head.totalCount },
    more: hasNextPage && !first.loading ? more : undefined,
  };
}

/**
 * Calls `onChange` for each change of these DIDs' verdicts, or of all when there are none. The
 * stream starts at `after`, once that is known, so nothing since the page's own query is missed.
 * Returns whether it is connected.
 */
export function useChanges(dids: string[], after: string | undefined, onChange: (change: Change) => void): boolean {
  const [live, setLive] = useState(false);
  const latest = useRef(onChange);
  latest.current = onChange;
  useEffect(() => {
    if (!after) return;
    const client = socketClient({ connected: () => setLive(true), closed: () => setLive(false) });
    // The client sends these again after it reconnects.
    const variables = { dids, after };
    const query = `subscription($dids: [String!], $after: String) {
      verdictChanges(dids: $dids, after: $after) { ${CHANGE_FIELDS} } }`;
    client.subscribe<{ verdictChanges: Change }>(
      { query, variables },
      {
        next: ({ data }) => {
          if (!data) return;
          variables.after = data.verdictChanges.cursor;
          latest.current(data.verdictChanges);
        },
        error: () => setLive(false),
        complete: () => setLive(false),
      },
    );
    return () => void Promise.resolve(client.dispose()).catch(() => undefined);
  }, [dids.join(' '), after === undefined]);
  return live;
}
