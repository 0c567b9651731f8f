// The trust chain: a lane for each credential, from its ecosystem down to the service.
import type { JSX } from 'preact';
import { titleOf } from './credentials';
import { clip, plain } from './format';
import { type Tone, TONES } from './parts';
import { Link, type Route } from './route';
import type { Check, Credential, Trust } from './types';

const WIDTH = 204;
const HEIGHT = 46;
const ACROSS = WIDTH + 16;
const DOWN = HEIGHT + 30;
const MOST_LANES = 12;
const MOST_STEPS = 8;

interface Step {
  role: string;
  name: string;
  tone: Tone | 'paper';
  to?: Route;
}

const shortName = (did: string): string => did.replace(/^did:web(vh:[^:]+)?:/, '');

function laneOf(credential: Credential, did: string): Step[] {
  const { ecosystem } = credential.schema;
  const steps = credential.permissionChain.slice(0, MOST_STEPS).reverse().map((link): Step => {
    const isRoot = link.role === 'ECOSYSTEM';
    const isActive = link.state === 'ACTIVE';
    return {
      role: plain(link.role) + (isActive ? '' : `, ${link.state.toLowerCase()}`),
      name: link.service?.name ?? shortName(link.did ?? 'No DID'),
      tone: !isActive ? 'open' : link.service ? 'good' : 'quiet',
      to: isRoot ? { ecosystem: ecosystem.trustRegistryId } : link.did ? { did: link.did } : undefined,
    };
  });
  const role = credential.subjectDid === did ? 'Issued' : 'Issued to its operator';
  return [...steps, { role, name: titleOf(credential), tone: 'paper' }];
}

function failedLanes(checks: Check[], did: string): Step[][] {
  const failed = checks.filter(check => check.rule === 'credential' && check.status !== 'VALID' && check.evidence.did === did);
  return failed.map(({ id, code, title }) => {
    const issuer = checks.find(check => check.parentId === id && check.rule === 'proof')?.evidence.did;
    const name = title.replace(/^The (.*) is trustable$/, '$1');
    const paper: Step = { role: plain(code ?? 'Failed'), name, tone: 'bad' };
    return issuer ? [{ role: 'Named as issuer', name: shortName(issuer), tone: 'quiet', to: { did: issuer } }, paper] : [paper];
  });
}

function Box({ step, x, y }: { step: Step; x: number; y: number }): JSX.Element {
  const box = (
    <g class={`box ${step.tone}`} transform={`translate(${x - WIDTH / 2} ${y})`}>
      <title>{`${step.role}: ${clip(step.name, 200)}`}</title>
      <rect width={WIDTH} height={HEIGHT} rx={step.to ? 8 : HEIGHT / 2} />
      {/* Wide letters are cut at its edges. */}
      <svg width={WIDTH} height={HEIGHT}>
        <text class="role" x={WIDTH / 2} y={18}>{clip(step.role, 30)}</text>
        <text x={WIDTH / 2} y={35}>{clip(step.name, 25)}</text>
      </svg>
    </g>
  );
  return step.to ? <Link to={step.to}>{box}</Link> : box;
}

/** Where the drawing is wider than the screen, the service is in the middle. */
function centre(figure: HTMLElement | null): void {
  figure?.scrollTo((figure.scrollWidth - figure.clientWidth) / 2, 0);
}

export function Chain({ did, name, trust }: { did: string; name?: string | null; trust: Trust }): JSX.Element | null {
  const all = [...trust.validCredentials.map(credential => laneOf(credential, did)), ...failedLanes(trust.explanation, did)];
  const lanes = all.slice(0, MOST_LANES);
  if (!lanes.length) return null;
  const rows = Math.max(...lanes.map(lane => lane.length));
  const width = lanes.length * ACROSS;
  const bottom = rows * DOWN + 16;
  const own: Step = { role: plain(trust.trustStatus), name: name ?? shortName(did), tone: TONES[trust.trustStatus], to: { did } };
  return (
    <figure class="card chain" tabIndex={0} ref={centre}>
      <svg viewBox={`0 0 ${width} ${bottom + HEIGHT + 4}`} width={width} class={lanes.length < 3 ? 'narrow' : undefined}
        role="group" aria-label="Who vouches for it">
        <marker id="arrow" viewBox="0 0 8 8" refX="7" refY="4" markerWidth="6" markerHeight="6" orient="auto">
          <path d="M0 0 8 4 0 8z" />
        </marker>
        {lanes.map((lane, column) => {
          const x = (column + 0.5) * ACROSS;
          const landing = width / 2 + ((column + 0.5) / lanes.length - 0.5) * (WIDTH - 24);
          return lane.map((step, i) => {
            const y = (rows - lane.length + i) * DOWN + 2;
            const [toX, toY] = i + 1 < lane.length ? [x, y + DOWN] : [landing, bottom];
            const bend = (y + HEIGHT + toY) / 2;
            return (
              <>
                <path class={lane.at(-1)?.tone === 'bad' ? 'edge broken' : 'edge'} marker-end="url(#arrow)"
                  d={`M${x} ${y + HEIGHT}C${x} ${bend} ${toX} ${bend - 8} ${toX} ${toY - 1}`} />
                <Box step={step} x={x} y={y} />
              </>
            );
          });
        })}
        <Box step={own} x={width / 2} y={bottom} />
      </svg>
      <figcaption>
        Green is a Verifiable Service with an active permission.
        {all.length > lanes.length && ` ${all.length - lanes.length} more credentials are not drawn.`}
      </figcaption>
    </figure>
  );
}
