import './theme.css';
import './pages.css';
import { type JSX, render } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { EcosystemPage } from './ecosystem';
import { Link, type Route, useRoute } from './route';
import { SearchPage } from './search';
import { ServicePage } from './service';
import { StatusPage } from './status';

/** The page, and a name that changes when it should start afresh. */
function pageOf(route: Route): [string, JSX.Element] {
  if (route.did) return [route.did, <ServicePage did={route.did} />];
  if (route.ecosystem) return [`ecosystem ${route.ecosystem}`, <EcosystemPage id={route.ecosystem} schema={route.schema} />];
  return route.view === 'status' ? ['status', <StatusPage />] : ['search', <SearchPage route={route} />];
}

function Explorer(): JSX.Element {
  const [name, page] = pageOf(useRoute());
  const main = useRef<HTMLElement>(null);
  // The keyboard and screen readers go on from the top of a new page.
  useEffect(() => {
    scrollTo(0, 0);
    const box = matchMedia('(hover: hover)').matches && main.current?.querySelector('input');
    (box || main.current)?.focus({ preventScroll: true });
  }, [name]);
  const current = (wanted: string): 'page' | undefined => (name === wanted ? 'page' : undefined);
  return (
    <>
      <header>
        <Link to={{}} class="brand"><img src="assets/icon.svg" alt="" /> Trust Explorer</Link>
        <nav aria-label="Pages">
          <Link to={{}} aria-current={current('search')}>Search</Link>
          <Link to={{ view: 'status' }} aria-current={current('status')}>Status</Link>
          <a href="graphiql">GraphQL</a>
          <a href="docs">REST</a>
        </nav>
      </header>
      <main key={name} ref={main} tabIndex={-1}>{page}</main>
    </>
  );
}

render(<Explorer />, document.getElementById('app')!);
